import { Module } from '@nestjs/common';
import { APP_FILTER, APP_GUARD, APP_INTERCEPTOR } from '@nestjs/core';
import { IdentityModule } from '../identity/identity.module.js';
import { AuthenticationGuard } from './authentication.guard.js';
import { AuthorizationGuard } from './authorization.guard.js';
import { DeadlineGuard } from './deadline.guard.js';
import { ProblemFilter } from './problem.filter.js';
import { RateLimitGuard, RequestRateLimiter } from './rate-limit.guard.js';
import { ValidationInterceptor } from './validation.interceptor.js';

/** What every request passes through. Guards run in the order in which they are listed. */
@Module({
  imports: [IdentityModule],
  providers: [
    RequestRateLimiter,
    { provide: APP_GUARD, useClass: DeadlineGuard },
    { provide: APP_GUARD, useClass: AuthenticationGuard },
    { provide: APP_GUARD, useClass: RateLimitGuard },
    { provide: APP_GUARD, useClass: AuthorizationGuard },
    { provide: APP_INTERCEPTOR, useClass: ValidationInterceptor },
    { provide: APP_FILTER, useClass: ProblemFilter },
  ],
})
export class HttpModule {}
