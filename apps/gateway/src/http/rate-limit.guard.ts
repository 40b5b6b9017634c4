import { Injectable, type CanActivate, type ExecutionContext } from '@nestjs/common';
import type { FastifyRequest } from 'fastify';
import { RateLimiterMemory } from 'rate-limiter-flexible';
import { AppConfig } from '#runtime';
import { replyOf, routeOf } from './fastify-request.js';
import { consumeRateLimit } from './rate-limit.js';

/** Counts requests for each user, or each address where there is none. It protects this replica's capacity, so replicas count apart. */
@Injectable()
export class RequestRateLimiter {
  private readonly limiter: RateLimiterMemory;

  constructor({ env }: AppConfig) {
    this.limiter = new RateLimiterMemory({ points: env.RATE_LIMIT_PER_MINUTE, duration: 60 });
  }

  consume({ caller, ip }: FastifyRequest): Promise<void> {
    return consumeRateLimit(this.limiter, caller ? `user ${caller.id}` : `address ${ip}`);
  }
}

@Injectable()
export class RateLimitGuard implements CanActivate {
  constructor(private readonly limiter: RequestRateLimiter) {}

  async canActivate(context: ExecutionContext): Promise<boolean> {
    if (routeOf(context)) await this.limiter.consume(replyOf(context).request);
    return true;
  }
}
