import { Injectable } from '@nestjs/common';
import type { Model, UpdateQuery } from 'mongoose';
import type { Page, PageQuery, Preferences, User } from '#contracts';
import { Database, Mixed, type StoredDocument } from '../database.js';
import { unlessDuplicate } from '../errors.js';
import { cursorFilter, pageFrom } from '../paging.js';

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

function userModel(database: Database): Model<UserDoc> {
  return database.model<UserDoc>('users', {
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
}

export function userOf({ _id, name, email, roles, parties, active }: UserDoc): User {
  return { id: _id, name, email, roles, parties, active };
}

/** Reads the users that the gateway stores. */
@Injectable()
export class UserQueries {
  private readonly users: Model<UserDoc>;

  constructor(database: Database) {
    this.users = userModel(database);
  }

  get(id: string): Promise<UserDoc | null> {
    return this.users.findById(id).lean().exec();
  }

  async getAll(ids: Iterable<string>): Promise<Map<string, UserDoc>> {
    const wanted = [...new Set(ids)];
    const users = wanted.length === 0 ? [] : await this.users.find({ _id: { $in: wanted } }).lean();
    return new Map(users.map((user) => [user._id, user]));
  }

  /** Null unless exactly one active user has this address. */
  async findByEmail(email: string): Promise<UserDoc | null> {
    const [only = null, other] =
      email === ''
        ? []
        : await this.users.find({ emailKey: email.toLowerCase(), active: true }).limit(2).lean();
    return other ? null : only;
  }

  async list(query: PageQuery): Promise<Page<User>> {
    const rows = await this.users
      .find(cursorFilter('_id', '$gt', query))
      .sort({ _id: 1 })
      .limit(query.limit + 1)
      .lean();
    return pageFrom(rows, query.limit, ({ _id }) => _id, userOf);
  }

  findByParties(parties: readonly string[]): Promise<UserDoc[]> {
    return this.users
      .find({ signsFor: { $in: [...new Set(parties)] }, active: true })
      .lean()
      .exec();
  }

  findDelegators(ids: readonly string[], at: Date): Promise<UserDoc[]> {
    return this.users
      .find({
        delegations: { $elemMatch: { to: { $in: ids }, from: { $lte: at }, until: { $gte: at } } },
        active: true,
      })
      .lean()
      .exec();
  }

  findWithChangedParties(after: Date, upTo: Date): Promise<UserDoc[]> {
    return this.users
      .find({ reachChangesAt: { $elemMatch: { $gt: after, $lte: upTo } }, active: true })
      .lean()
      .exec();
  }
}

function reachChanges(...times: Date[]): UpdateQuery<UserDoc> {
  return { $push: { reachChangesAt: { $each: times, $sort: 1, $slice: -200 } } };
}

@Injectable()
export class UserRepository {
  private readonly users: Model<UserDoc>;

  constructor(database: Database) {
    this.users = userModel(database);
  }

  /** False if the id is taken. */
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

  change(
    id: string,
    change: Partial<Omit<User, 'id'> & Pick<UserDoc, 'preferences' | 'passwordHash'>>,
  ): Promise<UserDoc | null> {
    const $set = {
      ...change,
      ...(change.parties && { signsFor: [id, ...change.parties] }),
      ...(change.email && { emailKey: change.email.toLowerCase() }),
    };
    return this.users
      .findByIdAndUpdate(id, { $set, ...reachChanges(new Date()) }, { returnDocument: 'after' })
      .lean()
      .exec();
  }

  /** `reached` are the delegate and all whom they have delegated to in turn. */
  async addDelegation(userId: string, delegation: DelegationDoc, reached: readonly string[]): Promise<void> {
    await this.users.updateOne({ _id: delegation.to }, { $max: { delegateUntil: delegation.until } });
    await this.users.updateOne({ _id: userId }, { $pull: { delegations: { until: { $lt: new Date() } } } });
    await this.users.updateOne(
      { _id: userId, 'delegations.id': { $ne: delegation.id } },
      { $push: { delegations: delegation } },
    );
    await this.markPartiesChanged(reached, delegation.from);
  }

  async markPartiesChanged(ids: readonly string[], from = new Date()): Promise<void> {
    if (ids.length > 0)
      await this.users.updateMany(
        { _id: { $in: ids } },
        reachChanges(new Date(Math.max(Date.now(), from.getTime()))),
      );
  }

  async removeDelegation(userId: string, id: string): Promise<void> {
    await this.users.updateOne({ _id: userId }, { $pull: { delegations: { id } } });
  }
}
