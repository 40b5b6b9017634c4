import { randomBytes } from 'node:crypto';
import { Injectable, type OnModuleInit } from '@nestjs/common';
import type { FastifyRequest } from 'fastify';
import { derivedId, Settings } from '#runtime';
import { TokenStore, UserStore } from '#storage';
import { Problem } from '../http/problem.js';
import { Caller } from './caller.js';

const FIRST_ADMIN = 'admin';
const CONFIGURED = 'COUNTERSIGN_ADMIN_TOKEN';

export function newSecret(): string {
  return `cs_${randomBytes(32).toString('base64url')}`;
}

@Injectable()
export class Authenticator implements OnModuleInit {
  constructor(
    private readonly tokens: TokenStore,

    private readonly store: UserStore,
    private readonly settings: Settings,
  ) {}

  async callerOf(request: FastifyRequest): Promise<Caller> {
    const secret = /^Bearer +(\S+)$/i.exec(request.headers.authorization ?? '')?.[1];
    if (secret === undefined)
      throw new Problem(401, 'unauthenticated', "send a token, as 'Authorization: Bearer TOKEN'");
    const user = (await this.tokens.findValid(secret))?.user;
    if (!user?.active)
      throw new Problem(401, 'unauthenticated', 'the token is not known, or has been revoked');
    return new Caller(user);
  }

  /**
   * The way into a new database, and back into one whose admins are locked out. A new value replaces the
   * last; a value that was revoked stays revoked.
   */
  async onModuleInit(): Promise<void> {
    const secret = this.settings.env[CONFIGURED];
    if (secret === undefined) return;
    await this.store.create({
      id: FIRST_ADMIN,
      name: 'Administrator',
      email: '',
      roles: ['admin'],
      parties: [],
      active: true,
    });
    const id = derivedId(CONFIGURED, secret);
    if (!(await this.tokens.add(id, secret, FIRST_ADMIN, CONFIGURED))) return;
    await this.store.change(FIRST_ADMIN, { roles: ['admin'], active: true });
    await this.tokens.revokeOthers(FIRST_ADMIN, CONFIGURED, id);
  }
}
