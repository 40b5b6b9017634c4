import type { Actor } from '#domain';
import { derivedId } from '#runtime';
import type { CloudEvent } from '../kafka/cloud-event.js';

/** The id of the history entry that a message between services leads to. */
export function internalEntryId({ source, id }: Pick<CloudEvent, 'source' | 'id'>): string {
  return derivedId('internal', source, id);
}

/**
 * The id of the history entry for a message from outside. The prefix differs, so it can never pass for a repeat
 * of an internal message.
 */
export function externalEntryId({ source, id }: CloudEvent): string {
  return derivedId('external', source, id);
}

/** The actor of a message from outside. It is always a system, never a signed-in user, whatever the message claims. */
export function systemActor({ source }: CloudEvent): Actor {
  return { channel: 'kafka', id: source, name: source, isUser: false };
}
