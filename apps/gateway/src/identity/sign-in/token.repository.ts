import { Injectable } from '@nestjs/common';
import { InjectModel } from '@nestjs/mongoose';
import type { Model } from 'mongoose';
import type { Page, PageQuery, Token } from '#contracts';
import { cursorFilter, defineModel, pageFrom, unlessDuplicate, type StoredDocument } from '#database';
import { timeAt } from '#domain';
import type { UserDoc } from '#queries';
import { batchCalls, sha256 } from '#runtime';

export interface TokenDoc extends StoredDocument {
  /** Tokens are long and random, so a plain SHA-256 is as hard to undo as to guess the token. */
  hash: string;
  userId: string;
  name: string | null;
  createdAt: Date;
  revokedAt: Date | null;
  expiresAt?: Date;
  /** A session is a token that lives in a cookie. */
  session?: boolean;
  /** For a session: the token that it was opened with, and ends with. */
  parentId?: string;
  /** For a session: it began as an admin's, and may move between the local example's users. */
  touring?: boolean;
  /** When its user last proved again who they are. */
  confirmedAt?: Date;
}

type NewToken = Pick<TokenDoc, '_id' | 'userId' | 'name' | 'expiresAt' | 'session' | 'parentId' | 'touring'>;

function tokenOf({ _id, name, createdAt, revokedAt, expiresAt }: Omit<TokenDoc, 'format'>): Token {
  const time = (date: Date | null | undefined): string | null => (date ? timeAt(date.getTime()) : null);
  return {
    id: _id,
    name,
    createdAt: timeAt(createdAt.getTime()),
    revokedAt: time(revokedAt),
    expiresAt: time(expiresAt),
  };
}

export const TOKENS = defineModel<TokenDoc>('tokens', {
  hash: String,
  userId: String,
  name: String,
  createdAt: Date,
  revokedAt: Date,
  expiresAt: Date,
  session: Boolean,
  parentId: String,
  touring: Boolean,
  confirmedAt: Date,
});

@Injectable()
export class TokenRepository {
  constructor(@InjectModel(TOKENS.name) private readonly tokens: Model<TokenDoc>) {}

  /** Null if there is already a token with this id or this secret, revoked or not. */
  async add(secret: string, details: NewToken): Promise<Token | null> {
    const token = { ...details, hash: sha256(secret), createdAt: new Date(), revokedAt: null };
    return (await unlessDuplicate(this.tokens.create(token))) ? tokenOf(token) : null;
  }

  /** Each token that is valid, with its user. Nothing is cached, so a revocation counts at once on every replica. */
  readonly findValid = batchCalls(200, async (secrets: string[]) => {
    const hashes = secrets.map(sha256);
    const found = await this.tokens.aggregate<TokenDoc & { user: UserDoc }>([
      { $match: { hash: { $in: [...new Set(hashes)] }, revokedAt: null } },
      { $lookup: { from: 'users', localField: 'userId', foreignField: '_id', as: 'user' } },
      { $unwind: '$user' },
    ]);
    return hashes.map((hash) =>
      found.find((token) => token.hash === hash && !(token.expiresAt && token.expiresAt < new Date())),
    );
  });

  async list(userId: string, query: PageQuery): Promise<Page<Token>> {
    const rows = await this.tokens
      .find({ userId, session: { $ne: true }, ...cursorFilter('_id', '$gt', query) })
      .sort({ _id: 1 })
      .limit(query.limit + 1)
      .lean();
    return pageFrom(rows, query.limit, ({ _id }) => _id, tokenOf);
  }

  async revoke(userId: string, id: string): Promise<Token | null> {
    await this.tokens.updateMany(
      { userId, $or: [{ _id: id }, { parentId: id }], revokedAt: null },
      { revokedAt: new Date() },
    );
    const token = await this.tokens.findOne({ _id: id, userId }).lean();
    return token && tokenOf(token);
  }

  /** Revokes a user's tokens of this name, or with none given their sessions, all but one. */
  async revokeOthers(userId: string, keptId: string, name?: string): Promise<void> {
    const others = await this.tokens
      .find({
        userId,
        ...(name === undefined ? { session: true } : { name }),
        _id: { $ne: keptId },
        revokedAt: null,
      })
      .lean();
    for (const { _id } of others) await this.revoke(userId, _id);
  }

  async confirm(id: string): Promise<void> {
    await this.tokens.updateOne({ _id: id }, { confirmedAt: new Date() });
  }
}
