import { Injectable } from '@nestjs/common';
import { CycleQueries, PartyResolver, UserQueries, type UserDoc } from '#queries';

/** Narrows the users whom an event concerns to those who are told of it. */
@Injectable()
export class NoticeRecipients {
  constructor(
    private readonly users: UserQueries,
    private readonly partyResolver: PartyResolver,
    private readonly cycles: CycleQueries,
  ) {}

  /** The ids of the users who answer for these parties. */
  async behind(parties: readonly string[]): Promise<string[]> {
    const users = await this.partyResolver.usersFor([...new Set(parties)]);
    return [...users.values()].flat().map(({ _id }) => _id);
  }

  /** The active users among `userIds` who may see the cycle, if there is one. The actor is left out. */
  async among(userIds: readonly string[], actorId: string | undefined, cycleId?: string): Promise<string[]> {
    const recipients: string[] = [];
    for (const user of (await this.users.getAll(userIds)).values())
      if (user.active && user._id !== actorId && (await this.maySee(user, cycleId)))
        recipients.push(user._id);
    return recipients;
  }

  private async maySee(user: UserDoc, cycleId: string | undefined): Promise<boolean> {
    if (cycleId === undefined || user.roles.includes('admin')) return true;
    const audience = { userId: user._id, parties: await this.partyResolver.partiesOf(user) };
    return (await this.cycles.hiddenFrom(audience, [cycleId])).size === 0;
  }
}
