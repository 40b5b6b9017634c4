import { Injectable, type CanActivate, type ExecutionContext } from '@nestjs/common';
import { ROUTES, type Route } from '#contracts';
import { Database } from '#database';
import { AppConfig, Logger } from '#runtime';
import { replyOf, routeOf } from './fastify-request.js';
import { RequestDeadline } from './request-deadline.js';

/** The routes with a JSON answer whose time grows with the data that they read. */
const LONG_RUNNING: readonly Route[] = [
  ROUTES.verifyAudit,
  ROUTES.getOverview,
  ROUTES.getDifference,
  ROUTES.mergeImport,
  ROUTES.offerToBatch,
];

/** Gives each request its deadline. It is the first guard, because authentication already waits for MongoDB. */
@Injectable()
export class DeadlineGuard implements CanActivate {
  constructor(
    private readonly config: AppConfig,
    private readonly database: Database,
    private readonly logger: Logger,
  ) {}

  canActivate(context: ExecutionContext): boolean {
    const route = routeOf(context);
    if (!route) return true;
    const reply = replyOf(context);
    const carriesFile = route.body === 'bytes' || typeof route.response === 'string';
    reply.request.deadline = new RequestDeadline(reply, {
      waitMs: this.config.env.OUTCOME_WAIT_MS,
      longRunning: carriesFile || LONG_RUNNING.includes(route),
      pingDatabase: () => this.database.ping(),
      onTimeout: () => this.logger.warn('a request timed out', { method: route.method, route: route.path }),
    });
    return true;
  }
}
