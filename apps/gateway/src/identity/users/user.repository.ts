import { Injectable } from '@nestjs/common';
import { InjectModel } from '@nestjs/mongoose';
import type { Model, UpdateQuery } from 'mongoose';
import type { OidcAccount, User } from '#contracts';
import { unlessDuplicate } from '#database';
import type { DelegationDoc, UserDoc } from '#queries';
import { USERS } from '#queries/users/users.collection';

function pushPartyChangeTimes(...times: Date[]): UpdateQuery<UserDoc> {
  return { $push: { reachChangesAt: { $each: times, $sort: 1, $slice: -200 } } };
}

@Injectable()
export class UserRepository {
  constructor(@InjectModel(USERS.name) private readonly users: Model<UserDoc>) {}

  /** Creates a user. Returns false if the id exists. */
  create({ id, ...user }: User, requestId?: string): Promise<boolean> {
    return unlessDuplicate(
      this.users.create({
        _id: id,
        ...user,
        emailKey: user.email.toLowerCase(),
        signsFor: [id, ...user.parties],
        reachChangesAt: [new Date()],
        requestId,
      }),
    );
  }

  update(
    id: string,
    change: Partial<Omit<User, 'id'> & Pick<UserDoc, 'preferences' | 'passwordHash'>>,
  ): Promise<UserDoc | null> {
    const $set = {
      ...change,
      ...(change.parties && { signsFor: [id, ...change.parties] }),
      ...(change.email && { emailKey: change.email.toLowerCase() }),
    };
    return this.users
      .findByIdAndUpdate(id, { $set, ...pushPartyChangeTimes(new Date()) }, { returnDocument: 'after' })
      .lean()
      .exec();
  }

  /** Pins an account to a user. Returns false if the user has another. */
  async pinOidcAccount(_id: string, { issuer, subject }: OidcAccount): Promise<boolean> {
    const $or = [
      { oidcAccount: { $exists: false } },
      { 'oidcAccount.issuer': issuer, 'oidcAccount.subject': subject },
    ];
    const { matchedCount } = await this.users.updateOne({ _id, $or }, { oidcAccount: { issuer, subject } });
    return matchedCount > 0;
  }

  unpinOidcAccount(id: string): Promise<UserDoc | null> {
    return this.users
      .findByIdAndUpdate(id, { $unset: { oidcAccount: true } }, { returnDocument: 'after' })
      .lean()
      .exec();
  }

  /** Stores a delegation. `delegateIds` lists the delegate and everyone further down the chain. */
  async addDelegation(
    userId: string,
    delegation: DelegationDoc,
    delegateIds: readonly string[],
  ): Promise<void> {
    await this.users.updateOne({ _id: delegation.to }, { $max: { delegateUntil: delegation.until } });
    await this.users.updateOne({ _id: userId }, { $pull: { delegations: { until: { $lt: new Date() } } } });
    await this.users.updateOne(
      { _id: userId, 'delegations.id': { $ne: delegation.id } },
      { $push: { delegations: delegation } },
    );
    await this.markPartiesChanged(delegateIds, delegation.from);
  }

  async markPartiesChanged(ids: readonly string[], from = new Date()): Promise<void> {
    if (ids.length > 0)
      await this.users.updateMany(
        { _id: { $in: ids } },
        pushPartyChangeTimes(new Date(Math.max(Date.now(), from.getTime()))),
      );
  }

  async removeDelegation(userId: string, id: string): Promise<void> {
    await this.users.updateOne({ _id: userId }, { $pull: { delegations: { id } } });
  }
}
