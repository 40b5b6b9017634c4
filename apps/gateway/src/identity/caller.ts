import { hasRole, type Role } from '#contracts';
import type { Actor, SignOff } from '#domain';
import type { Audience, UserDoc } from '#queries';
import { ProblemError } from '../http/problem-error.js';
import type { TokenDoc } from './sign-in/token.repository.js';

const CONFIRMED_MS = 120_000;

/** The user behind a request. */
export class Caller {
  constructor(
    readonly user: UserDoc,
    readonly token: TokenDoc,
    private readonly delegators: readonly UserDoc[],
  ) {}

  get id(): string {
    return this.user._id;
  }

  get isAdmin(): boolean {
    return this.has('admin');
  }

  has(role: Role): boolean {
    return hasRole(this.user.roles, role);
  }

  /** The parties that the caller may sign for, directly or by delegation. */
  get parties(): string[] {
    return [...this.user.signsFor, ...this.delegated.map(({ party }) => party)];
  }

  get delegated(): NonNullable<SignOff['delegated']> {
    return this.delegators.flatMap(({ _id, name, signsFor }) =>
      signsFor
        .filter((party) => !this.user.signsFor.includes(party))
        .map((party) => ({ party, from: { id: _id, name } })),
    );
  }

  /**
   * The fields of a sign-off that say for whom the caller signs: the named approver, or else any of the caller's
   * parties.
   */
  signingFor(approver: string | undefined): Pick<SignOff, 'parties' | 'relayed' | 'delegated'> {
    const { parties, delegated } = this;
    if (approver === undefined || parties.includes(approver))
      return {
        parties: approver === undefined ? parties : [approver],
        ...(delegated.length > 0 && { delegated }),
      };
    if (this.has('integration')) return { parties: [approver], relayed: true };
    throw new ProblemError(
      403,
      'forbidden',
      `you cannot sign for '${approver}': only the role integration may sign for others`,
    );
  }

  get actor(): Actor {
    const justAuthenticated = Date.now() - (this.token.confirmedAt?.getTime() ?? 0) < CONFIRMED_MS;
    return {
      channel: 'http',
      id: this.id,
      name: this.user.name,
      isUser: true,
      ...(this.isAdmin && { isAdmin: true }),
      ...(this.has('quality') && { isQuality: true }),
      ...(justAuthenticated && { justAuthenticated }),
    };
  }

  /** The filter for restricted cycles. Null for an admin, who sees every cycle. */
  get audience(): Audience | null {
    return this.isAdmin ? null : { userId: this.id, parties: this.parties };
  }

  checkIsSelfOrAdmin(userId: string): void {
    if (userId !== this.id && !this.isAdmin)
      throw new ProblemError(403, 'forbidden', "only an admin may see or change another user's settings");
  }
}
