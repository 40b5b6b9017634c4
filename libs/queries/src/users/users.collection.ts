import type { Preferences, User } from '#contracts';
import { defineModel, Mixed, type StoredDocument } from '#database';

/** A delegation of a user's turns. The period includes both `from` and `until`. */
export interface DelegationDoc {
  id: string;
  to: string;
  from: Date;
  until: Date;
}

export interface UserDoc extends StoredDocument, Omit<User, 'id'> {
  /** The parties that the user signs for: their own id and their `parties`. */
  signsFor: string[];
  emailKey: string;
  /** The times, past or future, at which the user gains a party or changes a setting. `NoticeBackfill` acts on each. */
  reachChangesAt: Date[];
  /** The id of the request that created the user, by which a repeat is recognised. */
  requestId?: string;
  passwordHash?: string;
  preferences?: Preferences;
  delegations: DelegationDoc[];
  /** The latest end of any delegation to this user. After it, a request needs no query for delegators. */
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
  oidcAccount: Mixed,
  preferences: Mixed,
  delegations: [{ _id: false, id: String, to: String, from: Date, until: Date }],
  delegateUntil: Date,
});

export function userOf({ _id, name, email, roles, parties, active, oidcAccount }: UserDoc): User {
  return { id: _id, name, email, roles, parties, active, oidcAccount };
}
