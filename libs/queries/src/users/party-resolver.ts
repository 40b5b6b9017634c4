import { Injectable } from '@nestjs/common';
import { UserQueries } from './user.queries.js';
import type { DelegationDoc, UserDoc } from './users.collection.js';

type Period = Pick<DelegationDoc, 'from' | 'until'>;

export function maySign({ active, roles }: UserDoc): boolean {
  return active && (roles.includes('approver') || roles.includes('admin'));
}

/** Resolves parties to the users who answer for them, and back. Chains of delegations are followed to their end. */
@Injectable()
export class PartyResolver {
  constructor(private readonly users: UserQueries) {}

  /** The users who answer for each of these parties now, delegates included. */
  async usersFor(parties: readonly string[]): Promise<Map<string, UserDoc[]>> {
    const now = new Date();
    const usersByParty = new Map<string, UserDoc[]>(parties.map((party) => [party, []]));
    for (const user of parties.length === 0 ? [] : await this.users.findByParties(parties)) {
      const all = [user, ...(maySign(user) ? await this.delegatesOf(user, { from: now, until: now }) : [])];
      for (const party of user.signsFor) usersByParty.get(party)?.push(...all);
    }
    return usersByParty;
  }

  /**
   * Finds every direct or indirect delegate of a user within a period. The result includes the user if the chain
   * is a loop.
   */
  async delegatesOf(user: UserDoc, period: Period): Promise<UserDoc[]> {
    const found = new Map<string, UserDoc>();
    const followed = new Set<string>();
    const waiting = [{ user, period }];
    for (const step of waiting) {
      for (const { id, to, from, until } of step.user.delegations) {
        const overlap = {
          from: from > step.period.from ? from : step.period.from,
          until: until < step.period.until ? until : step.period.until,
        };
        const key = JSON.stringify([id, overlap]);
        if (overlap.from > overlap.until || followed.has(key)) continue;
        followed.add(key);
        const delegate = found.get(to) ?? (await this.users.get(to));
        if (!delegate || !maySign(delegate)) continue;
        found.set(to, delegate);
        waiting.push({ user: delegate, period: overlap });
      }
    }
    return [...found.values()];
  }

  /** The users in whose place this one may sign now. */
  async delegatorsOf(user: UserDoc): Promise<UserDoc[]> {
    const now = new Date();
    if (!user.delegateUntil || user.delegateUntil < now || !maySign(user)) return [];
    const found = new Map([[user._id, user]]);
    for (let next = [user]; next.length > 0;) {
      next = (
        await this.users.findDelegators(
          next.map(({ _id }) => _id),
          now,
        )
      ).filter((other) => maySign(other) && !found.has(other._id));
      for (const other of next) found.set(other._id, other);
    }
    return [...found.values()].slice(1);
  }

  async partiesOf(user: UserDoc): Promise<string[]> {
    return [user, ...(await this.delegatorsOf(user))].flatMap(({ signsFor }) => signsFor);
  }
}
