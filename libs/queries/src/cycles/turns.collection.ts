import { defineCollection, FORMAT, rankOf, type StoredDocument } from '#database';
import { endOf, type Cycle, type OpenTurn, type Time, type TurnRef } from '#domain';
import { derivedId } from '#runtime';

/** A turn that is open. It is written in the same transaction as its cycle, so an inbox is never behind. */
export interface TurnDoc extends StoredDocument, TurnRef {
  since: Time;
  dueAt: Time | null;
  /** Sorts by due time, then by how long it has waited. */
  urgency: string;
  placeholder: boolean;
  name: string;
  restricted: boolean;
}

export function turnId({ cycleId, approvalId, party, version }: TurnRef): string {
  return derivedId(cycleId, approvalId, party, version);
}

export function turnDoc(
  { id: cycleId, restricted }: Cycle,
  { approval, approver, version, since, dueAt }: OpenTurn,
): TurnDoc {
  const ref = { cycleId, approvalId: approval.id, party: approver.party.id, version };
  const _id = turnId(ref);
  const urgency = `${dueAt === null ? 'never' : new Date(endOf(dueAt)).toISOString()} ${rankOf(since, _id)}`;
  return {
    _id,
    format: FORMAT,
    ...ref,
    since,
    dueAt,
    urgency,
    placeholder: approver.party.placeholder === true,
    name: approver.party.name.slice(0, 200),
    restricted,
  };
}

export const TURNS = defineCollection<TurnDoc>('turns');
