import { Injectable, type CanActivate, type ExecutionContext } from '@nestjs/common';
import { Reflector } from '@nestjs/core';
import type { FastifyReply, FastifyRequest } from 'fastify';
import { RateLimiterMemory } from 'rate-limiter-flexible';
import type { Route } from '#contracts';
import { listed } from '#domain';
import { HealthController, AppConfig } from '#runtime';
import { Authenticator } from '../identity/sign-in/authenticator.js';
import { check, ROUTE } from './api-request.js';
import { ProblemError } from './problem-error.js';
import { consumeRateLimit } from './rate-limit.js';

/** All that a stranger may send. */
const PUBLIC_BODY_BYTES = 16_384;

/** Stands before every handler. One that serves no route of the contract is never reached. */
@Injectable()
export class AccessGuard implements CanActivate {
  /** For each user, or each address where there is none. It guards this replica's capacity, so each counts for itself. */
  private readonly limiter: RateLimiterMemory;

  constructor(
    private readonly reflector: Reflector,
    private readonly authenticator: Authenticator,
    private readonly config: AppConfig,
  ) {
    this.limiter = new RateLimiterMemory({ points: config.env.RATE_LIMIT_PER_MINUTE, duration: 60 });
  }

  async canActivate(context: ExecutionContext): Promise<boolean> {
    const route = this.reflector.get<Route | undefined>(ROUTE, context.getHandler());
    if (!route) return context.getClass() === HealthController;
    const reply = context.switchToHttp().getResponse<FastifyReply>();
    const { request } = reply;
    const { roles } = route;
    if (roles === 'public') {
      await consumeRateLimit(this.limiter, `address ${request.ip}`);
      // Signing in has no session yet to take a CSRF token from.
      if (route.method !== 'GET' && isFromElsewhere(request, this.config.env.PUBLIC_URL))
        throw new ProblemError(403, 'csrf', 'another site may not sign you in or out');
      await check(route, reply, null, PUBLIC_BODY_BYTES);
      return true;
    }
    const caller = await this.authenticator.callerOf(request).catch(async (error: unknown) => {
      await consumeRateLimit(this.limiter, `address ${request.ip}`);
      throw error;
    });
    await consumeRateLimit(this.limiter, `user ${caller.id}`);
    if (!caller.isAdmin && !roles.some((role) => caller.has(role))) {
      throw new ProblemError(
        403,
        'forbidden',
        `this needs the role ${listed(['admin', ...roles]).replace(' and ', ' or ')}`,
      );
    }
    await check(route, reply, caller, this.config.limits.bodyBytes);
    return true;
  }
}

function isFromElsewhere({ headers: { origin, host } }: FastifyRequest, publicUrl: string): boolean {
  return origin !== undefined && origin !== new URL(publicUrl).origin && URL.parse(origin)?.host !== host;
}
