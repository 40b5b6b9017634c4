import { Injectable, type CanActivate, type ExecutionContext } from '@nestjs/common';
import { Reflector } from '@nestjs/core';
import type { FastifyReply } from 'fastify';
import type { Route } from '#contracts';
import { listed } from '#domain';
import { HealthController, Settings } from '#runtime';
import { Authenticator } from '../users/authenticator.js';
import { check, ROUTE } from './call.js';
import { Problem } from './problem.js';

/** All that a stranger may send. */
const PUBLIC_BODY_BYTES = 16_384;

/** Stands before every handler. One that serves no route of the contract is never reached. */
@Injectable()
export class AccessGuard implements CanActivate {
  constructor(
    private readonly reflector: Reflector,
    private readonly authenticator: Authenticator,
    private readonly settings: Settings,
  ) {}

  async canActivate(context: ExecutionContext): Promise<boolean> {
    const route = this.reflector.get<Route | undefined>(ROUTE, context.getHandler());
    if (!route) return context.getClass() === HealthController;
    const reply = context.switchToHttp().getResponse<FastifyReply>();
    const { roles } = route;
    if (roles === 'public') {
      await check(route, reply, null, PUBLIC_BODY_BYTES);
      return true;
    }
    const caller = await this.authenticator.callerOf(reply.request);
    if (!caller.isAdmin && !roles.some((role) => caller.has(role))) {
      throw new Problem(
        403,
        'forbidden',
        `this needs the role ${listed(['admin', ...roles]).replace(' and ', ' or ')}`,
      );
    }
    await check(route, reply, caller, this.settings.limits.bodyBytes);
    return true;
  }
}
