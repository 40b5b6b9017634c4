import { randomUUID } from 'node:crypto';
import { Injectable, type CallHandler, type ExecutionContext, type NestInterceptor } from '@nestjs/common';
import type { FastifyReply } from 'fastify';
import type { Observable } from 'rxjs';
import type { Route } from '#contracts';
import { AppConfig, derivedId } from '#runtime';
import { parseOrThrow } from './api-request.js';
import { readJson } from './body.js';
import { replyOf, routeOf } from './fastify-request.js';
import { unavailable } from './problem-error.js';

/** The largest body that a public route accepts. */
const PUBLIC_BODY_BYTES = 16_384;

/** Reads and validates the query and the body against the route. It runs after the guards, so a refused caller's body is never read. */
@Injectable()
export class ValidationInterceptor implements NestInterceptor {
  constructor(private readonly config: AppConfig) {}

  async intercept(context: ExecutionContext, next: CallHandler): Promise<Observable<unknown>> {
    const route = routeOf(context);
    const reply = replyOf(context);
    if (route) reply.request.validated = await this.validate(route, reply);
    if (reply.request.deadline?.signal.aborted) throw unavailable();
    return next.handle();
  }

  private async validate(route: Route, reply: FastifyReply): Promise<object> {
    const { request } = reply;
    const { caller = null, params, deadline } = request;
    const query = route.query && parseOrThrow(route.query, request.query, 400);
    const schema = route.body === 'bytes' ? undefined : route.body;
    const json =
      schema && (await readJson(request.raw, caller ? this.config.limits.bodyBytes : PUBLIC_BODY_BYTES));
    const body = schema && parseOrThrow(schema, json, 422, this.config.limits);
    const key = request.headers['idempotency-key']?.toString();
    const requestId = key ? derivedId(caller?.id ?? null, key) : randomUUID();
    const fingerprint =
      route.method === 'GET' ? '' : derivedId(route.method, request.url, JSON.stringify(body ?? null));
    return { params, query, body, caller, requestId, fingerprint, deadline, request, reply };
  }
}
