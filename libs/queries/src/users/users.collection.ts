import type { Preferences, User } from '#contracts';
import { defineModel, Mixed, type StoredDocument } from '#database';

/** Both ends belong to the period. */
export interface DelegationDoc {
  id: string;
  to: string;
  from: Date;
  until: Date;
}

export interface UserDoc extends StoredDocument, Omit<User, 'id'> {
  /** Their own id and their `parties`. */
  signsFor: string[];
  emailKey: string;
  /** When they came, or will come, to answer for turns that did not reach them before, or changed how they are told. */
  reachChangesAt: Date[];
  /** The request that created them, to know a repeat of it by. */
  requestId?: string;
  passwordHash?: string;
  preferences?: Preferences;
  delegations: DelegationDoc[];
  /** No delegation to them lasts beyond this, which spares most requests a query. */
  delegateUntil?: Date;
}

export const USERS = defineModel<UserDoc>('users', {
  name: { type: String, required: true },
  email: String,
  emailKey: String,
  roles: [String],
  parties: [String],
  active: Boolean,
  signsFor: [String],
  reachChangesAt: [Date],
  requestId: String,
  passwordHash: String,
  preferences: Mixed,
  delegations: [{ _id: false, id: String, to: String, from: Date, until: Date }],
  delegateUntil: Date,
});

export function userOf({ _id, name, email, roles, parties, active }: UserDoc): User {
  return { id: _id, name, email, roles, parties, active };
}
