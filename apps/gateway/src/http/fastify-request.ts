import type { ExecutionContext } from '@nestjs/common';
import type { FastifyReply } from 'fastify';
import type { Route } from '#contracts';
import type { Caller } from '../identity/caller.js';
import type { RequestDeadline } from './request-deadline.js';

declare module 'fastify' {
  interface FastifyRequest {
    /** Set by `AuthenticationGuard`, except on a public route. */
    caller?: Caller;
    /** Set by `DeadlineGuard`. */
    deadline?: RequestDeadline;
    /** The `ApiRequest`, set by `ValidationInterceptor`. */
    validated?: object;
  }
}

/** The metadata key under which `@ApiRoute` keeps a handler's route. */
export const ROUTE = Symbol('route');

/** The route of the contract that a handler serves. The health checks have none. */
export function routeOf(context: ExecutionContext): Route | undefined {
  return Reflect.getMetadata(ROUTE, context.getHandler()) as Route | undefined;
}

export function replyOf(context: ExecutionContext): FastifyReply {
  return context.switchToHttp().getResponse<FastifyReply>();
}
