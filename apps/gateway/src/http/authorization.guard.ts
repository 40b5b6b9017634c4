import { Injectable, type CanActivate, type ExecutionContext } from '@nestjs/common';
import type { FastifyRequest } from 'fastify';
import { listed } from '#domain';
import { AppConfig, HealthController } from '#runtime';
import { replyOf, routeOf } from './fastify-request.js';
import { ProblemError } from './problem-error.js';

/** Checks the caller's roles against the route's. A handler that serves no route of the contract is never reached. */
@Injectable()
export class AuthorizationGuard implements CanActivate {
  constructor(private readonly config: AppConfig) {}

  canActivate(context: ExecutionContext): boolean {
    const route = routeOf(context);
    if (!route) return context.getClass() === HealthController;
    const { request } = replyOf(context);
    const { roles } = route;
    if (roles === 'public') {
      // Signing in has no session yet to take a CSRF token from.
      if (route.method !== 'GET' && isCrossOrigin(request, this.config.env.PUBLIC_URL))
        throw new ProblemError(403, 'csrf', 'another site may not sign you in or out');
      return true;
    }
    const { caller } = request;
    if (caller && (caller.isAdmin || roles.some((role) => caller.has(role)))) return true;
    throw new ProblemError(
      403,
      'forbidden',
      `this needs the role ${listed(['admin', ...roles]).replace(' and ', ' or ')}`,
    );
  }
}

function isCrossOrigin({ headers: { origin, host } }: FastifyRequest, publicUrl: string): boolean {
  return origin !== undefined && origin !== new URL(publicUrl).origin && URL.parse(origin)?.host !== host;
}
