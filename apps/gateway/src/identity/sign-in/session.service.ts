import { randomUUID } from 'node:crypto';
import { Injectable } from '@nestjs/common';
import type { FastifyReply, FastifyRequest } from 'fastify';
import type { UserDoc } from '#queries';
import { AppConfig, derivedId } from '#runtime';
import { Cookie } from './cookie.js';
import { newSecret } from './secrets.js';
import { TokenRepository, type TokenDoc } from './token.repository.js';

const SESSION_SECONDS = 12 * 3600;

export interface OpenSession {
  readonly user: UserDoc;
  readonly token: TokenDoc;
  /** Derived from the cookie, which no other site can read. */
  readonly csrfToken: string;
}

/** The web app's sessions: tokens that are kept in a cookie. */
@Injectable()
export class SessionService {
  private readonly cookie: Cookie;

  constructor(
    private readonly tokens: TokenRepository,
    config: AppConfig,
  ) {
    this.cookie = new Cookie('session', config);
  }

  find(request: FastifyRequest): Promise<OpenSession | null> {
    return this.withSecret(this.cookie.read(request));
  }

  /** Starts a session and sets its cookie. The secret is always new, which prevents session fixation. */
  async open(
    reply: FastifyReply,
    userId: string,
    { parent, touring }: { parent?: TokenDoc; touring?: boolean } = {},
  ): Promise<OpenSession | null> {
    await this.revoke(reply.request);
    const secret = newSecret();
    const expiresAt = new Date(
      Math.min(Date.now() + SESSION_SECONDS * 1000, parent?.expiresAt?.getTime() ?? Infinity),
    );
    await this.tokens.add(secret, {
      _id: randomUUID(),
      userId,
      name: null,
      session: true,
      expiresAt,
      parentId: parent?._id,
      touring,
    });
    this.cookie.write(reply, secret, SESSION_SECONDS);
    return this.withSecret(secret);
  }

  async close(reply: FastifyReply): Promise<void> {
    await this.revoke(reply.request);
    this.cookie.write(reply, '');
  }

  private async revoke(request: FastifyRequest): Promise<void> {
    const session = await this.find(request);
    if (session) await this.tokens.revoke(session.user._id, session.token._id);
  }

  private async withSecret(secret: string | undefined): Promise<OpenSession | null> {
    const token = secret ? await this.tokens.findValid(secret) : undefined;
    return token?.session && token.user.active
      ? { user: token.user, token, csrfToken: derivedId('csrf', secret ?? '') }
      : null;
  }
}
