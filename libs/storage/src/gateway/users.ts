import type { Model } from 'mongoose';
import { Injectable } from '@nestjs/common';
import type { Page, PageQuery, User } from '#contracts';
import { Database, type Stored } from '../database.js';
import { unlessDuplicate } from '../errors.js';
import { beyond, pageFrom } from '../paging.js';

export interface UserDoc extends Stored, Omit<User, 'id'> {
  /** Their own id and their `parties`. */
  signsFor: string[];
  /** When they came, or will come, to answer for turns that did not reach them before. */
  reachChangesAt: Date[];
  /** The request that created them, to know a repeat of it by. */
  requestId?: string;
}

export function userModel(database: Database): Model<UserDoc> {
  return database.model<UserDoc>('users', {
    name: { type: String, required: true },
    email: String,
    roles: [String],
    parties: [String],
    active: Boolean,
    signsFor: [String],
    reachChangesAt: [Date],
    requestId: String,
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

  async list(query: PageQuery): Promise<Page<User>> {
    const rows = await this.users
      .find(beyond('_id', '$gt', query))
      .sort({ _id: 1 })
      .limit(query.limit + 1)
      .lean();
    return pageFrom(rows, query.limit, ({ _id }) => _id, userOf);
  }

  signingFor(parties: readonly string[]): Promise<UserDoc[]> {
    return this.users
      .find({ signsFor: { $in: [...new Set(parties)] }, active: true })
      .lean()
      .exec();
  }

  whoseReachChanged(after: Date, upTo: Date): Promise<UserDoc[]> {
    return this.users
      .find({ reachChangesAt: { $elemMatch: { $gt: after, $lte: upTo } }, active: true })
      .lean()
      .exec();
  }
}

@Injectable()
export class UserStore {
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
        signsFor: [id, ...user.parties],
        reachChangesAt: [new Date()],
        requestId,
      }),
    );
  }

  change(id: string, change: Partial<Omit<User, 'id'>>): Promise<UserDoc | null> {
    const $set = { ...change, ...(change.parties && { signsFor: [id, ...change.parties] }) };
    const $push = { reachChangesAt: { $each: [new Date()], $sort: 1 as const, $slice: -100 } };
    return this.users.findByIdAndUpdate(id, { $set, $push }, { returnDocument: 'after' }).lean().exec();
  }
}
