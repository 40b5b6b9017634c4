import { Injectable } from '@nestjs/common';
import { InjectModel } from '@nestjs/mongoose';
import type { Model } from 'mongoose';
import type { Page, PageQuery, Token } from '#contracts';
import { cursorFilter, defineModel, pageFrom, unlessDuplicate, type StoredDocument } from '#database';
import { timeAt } from '#domain';
import type { UserDoc } from '#queries';
import { batchCalls, sha256 } from '#runtime';

export interface TokenDoc extends StoredDocument {
  /** The SHA-256 of the secret. Secrets are long and random, so they need no slow hash. */
  hash: string;
  userId: string;
  name: string | null;
  createdAt: Date;
  revokedAt: Date | null;
  expiresAt?: Date;
  /** A session is a token that lives in a cookie. */
  session?: boolean;
  /** For a session: the token that opened it. Revoking that token ends the session. */
  parentId?: string;
  /** For a session: an admin started it, and it may switch between the local example's users. */
  touring?: boolean;
  /** When the user last re-authenticated. */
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

  /** Stores a token. Returns null if one with this id or secret exists, even a revoked one. */
  async add(secret: string, details: NewToken): Promise<Token | null> {
    const token = { ...details, hash: sha256(secret), createdAt: new Date(), revokedAt: null };
    return (await unlessDuplicate(this.tokens.create(token))) ? tokenOf(token) : null;
  }

  /**
   * Finds the valid token with a secret, and its user. Nothing is cached, so a revocation applies at once on
   * every replica.
   */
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

  /** Revokes a user's tokens with this name, or their sessions if no name is given, except `keptId`. */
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
