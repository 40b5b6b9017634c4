import type { Actor } from '#domain';
import { derivedId } from '#runtime';
import type { CloudEvent } from '../kafka/cloud-event.js';

/** The id of the history entry that a message between services leads to. */
export function internalEntryId({ source, id }: Pick<CloudEvent, 'source' | 'id'>): string {
  return derivedId('internal', source, id);
}

/** The same for a message from outside, which can therefore never pass for a repeat of one of ours. */
export function externalEntryId({ source, id }: CloudEvent): string {
  return derivedId('external', source, id);
}

/** Whatever a message from outside says, its sender is a system, never a signed-in user. */
export function systemActor({ source }: CloudEvent): Actor {
  return { channel: 'kafka', id: source, name: source, isUser: false };
}
