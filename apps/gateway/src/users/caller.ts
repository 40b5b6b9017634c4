import type { Role } from '#contracts';
import type { Actor } from '#domain';
import type { Audience, UserDoc } from '#storage';

/** The user behind a request. */
export class Caller {
  constructor(readonly user: UserDoc) {}

  get id(): string {
    return this.user._id;
  }

  get isAdmin(): boolean {
    return this.has('admin');
  }

  has(role: Role): boolean {
    return this.user.roles.includes(role);
  }

  /** The parties whose turns are theirs. */
  get parties(): readonly string[] {
    return this.user.signsFor;
  }

  get actor(): Actor {
    return {
      channel: 'http',
      id: this.id,
      name: this.user.name,
      isUser: true,
      ...(this.isAdmin && { isAdmin: true }),
    };
  }

  /** Null for an admin, from whom nothing is hidden. */
  get audience(): Audience | null {
    return this.isAdmin ? null : { userId: this.id, parties: this.parties };
  }
}
