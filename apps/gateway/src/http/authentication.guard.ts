import { Injectable, type CanActivate, type ExecutionContext } from '@nestjs/common';
import { Authenticator } from '../identity/sign-in/authenticator.js';
import { replyOf, routeOf } from './fastify-request.js';
import { RequestRateLimiter } from './rate-limit.guard.js';

/** Finds the caller of every route that is not public. A failure counts against the address's rate limit. */
@Injectable()
export class AuthenticationGuard implements CanActivate {
  constructor(
    private readonly authenticator: Authenticator,
    private readonly limiter: RequestRateLimiter,
  ) {}

  async canActivate(context: ExecutionContext): Promise<boolean> {
    const route = routeOf(context);
    if (!route || route.roles === 'public') return true;
    const { request } = replyOf(context);
    request.caller = await this.authenticator.callerOf(request).catch(async (error: unknown) => {
      await this.limiter.consume(request);
      throw error;
    });
    return true;
  }
}
