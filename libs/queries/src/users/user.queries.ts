import { Injectable } from '@nestjs/common';
import { InjectModel } from '@nestjs/mongoose';
import type { OidcAccount, Page, PageQuery, Role, User } from '#contracts';
import { cursorFilter, pageFrom, type ReadOnlyModel } from '#database';
import { userOf, USERS, type UserDoc } from './users.collection.js';

/** Reads the users that the gateway stores. */
@Injectable()
export class UserQueries {
  constructor(@InjectModel(USERS.name) private readonly users: ReadOnlyModel<UserDoc>) {}

  get(id: string): Promise<UserDoc | null> {
    return this.users.findById(id).lean().exec();
  }

  async getAll(ids: Iterable<string>): Promise<Map<string, UserDoc>> {
    const wanted = [...new Set(ids)];
    const users = wanted.length === 0 ? [] : await this.users.find({ _id: { $in: wanted } }).lean();
    return new Map(users.map((user) => [user._id, user]));
  }

  /** Finds a user by mail address. Returns null unless exactly one active user has it. */
  async findByEmail(email: string): Promise<UserDoc | null> {
    const [only = null, other] =
      email === ''
        ? []
        : await this.users.find({ emailKey: email.toLowerCase(), active: true }).limit(2).lean();
    return other ? null : only;
  }

  findByOidcAccount({ issuer, subject }: OidcAccount): Promise<UserDoc | null> {
    return this.users.findOne({ 'oidcAccount.subject': subject, 'oidcAccount.issuer': issuer }).lean().exec();
  }

  async list(query: PageQuery): Promise<Page<User>> {
    const rows = await this.users
      .find(cursorFilter('_id', '$gt', query))
      .sort({ _id: 1 })
      .limit(query.limit + 1)
      .lean();
    return pageFrom(rows, query.limit, ({ _id }) => _id, userOf);
  }

  findAdmins(): Promise<UserDoc[]> {
    return this.findByRoles(['admin']);
  }

  findByRoles(roles: readonly Role[]): Promise<UserDoc[]> {
    return this.users
      .find({ roles: { $in: roles }, active: true })
      .lean()
      .exec();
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

  /** Whether each user who signs for one of these parties is active. */
  async findSigners(parties: readonly string[]): Promise<Pick<UserDoc, '_id' | 'active' | 'signsFor'>[]> {
    if (parties.length === 0) return [];
    return this.users
      .find({ signsFor: { $in: [...new Set(parties)] } }, { active: 1, signsFor: 1 })
      .batchSize(10_000)
      .lean();
  }
}
