import { Injectable, type OnModuleInit } from '@nestjs/common';
import type { FastifyRequest } from 'fastify';
import { PartyResolver, type UserDoc } from '#queries';
import { AppConfig, derivedId, sha256 } from '#runtime';
import { ProblemError } from '../../http/problem-error.js';
import { Caller } from '../caller.js';
import { UserRepository } from '../users/user.repository.js';
import { SessionService } from './session.service.js';
import { TokenRepository, type TokenDoc } from './token.repository.js';

const FIRST_ADMIN = 'admin';
const ADMIN_TOKEN_VARIABLE = 'COUNTERSIGN_ADMIN_TOKEN';

@Injectable()
export class Authenticator implements OnModuleInit {
  constructor(
    private readonly tokens: TokenRepository,
    private readonly userRepository: UserRepository,
    private readonly sessions: SessionService,
    private readonly partyResolver: PartyResolver,
    private readonly config: AppConfig,
  ) {}

  async callerOf(request: FastifyRequest): Promise<Caller> {
    const token = await (request.headers.authorization === undefined
      ? this.fromCookie(request)
      : this.requireToken(/^Bearer +(\S+)$/i.exec(request.headers.authorization)?.[1]));
    return new Caller(token.user, token, await this.partyResolver.delegatorsOf(token.user));
  }

  /** Returns the valid API token with this secret, or throws a 401. A session's secret is not accepted as a token. */
  async requireToken(secret: string | undefined): Promise<TokenDoc & { user: UserDoc }> {
    const token = secret === undefined ? undefined : await this.tokens.findValid(secret);
    if (!token?.user.active || token.session)
      throw new ProblemError(
        401,
        'unauthenticated',
        'the token is not known, has expired, or has been revoked',
      );
    return token;
  }

  private async fromCookie(request: FastifyRequest): Promise<TokenDoc & { user: UserDoc }> {
    const session = await this.sessions.find(request);
    if (!session)
      throw new ProblemError(
        401,
        'unauthenticated',
        "sign in, or send a token as 'Authorization: Bearer TOKEN'",
      );
    if (
      !['GET', 'HEAD'].includes(request.method) &&
      sha256(request.headers['x-csrf-token']?.toString() ?? '') !== sha256(session.csrfToken)
    ) {
      throw new ProblemError(
        403,
        'csrf',
        "a write on a session needs the session's X-CSRF-Token: load the page again",
      );
    }
    return { ...session.token, user: session.user };
  }

  /**
   * Creates the first admin from `COUNTERSIGN_ADMIN_TOKEN`, which also restores access when all admins are
   * locked out. A new value replaces the previous token, and a revoked value stays revoked.
   */
  async onModuleInit(): Promise<void> {
    const secret = this.config.env[ADMIN_TOKEN_VARIABLE];
    if (secret === undefined) return;
    await this.userRepository.create({
      id: FIRST_ADMIN,
      name: 'Administrator',
      email: '',
      roles: ['admin'],
      parties: [],
      active: true,
    });
    const id = derivedId(ADMIN_TOKEN_VARIABLE, secret);
    if (await this.tokens.add(secret, { _id: id, userId: FIRST_ADMIN, name: ADMIN_TOKEN_VARIABLE }))
      await this.userRepository.update(FIRST_ADMIN, { roles: ['admin'], active: true });
    // This runs at every start, in case the start that added the token crashed before this point.
    if ((await this.tokens.findValid(secret))?._id === id)
      await this.tokens.revokeOthers(FIRST_ADMIN, id, ADMIN_TOKEN_VARIABLE);
  }
}
