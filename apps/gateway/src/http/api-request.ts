import { randomUUID } from 'node:crypto';
import {
  applyDecorators,
  createParamDecorator,
  HttpCode,
  RequestMapping,
  RequestMethod,
  SetMetadata,
  type ExecutionContext,
} from '@nestjs/common';
import type { FastifyReply, FastifyRequest } from 'fastify';
import type { z } from 'zod';
import {
  codeOfIssues,
  describeIssues,
  ROUTES,
  type BodyOf,
  type ParamsOf,
  type QueryOf,
  type Route,
  type RouteName,
} from '#contracts';
import { derivedId } from '#runtime';
import type { Caller } from '../identity/caller.js';
import { readJson } from './body.js';
import { ProblemError } from './problem-error.js';

export const ROUTE = Symbol('route');

/** A request that has been let in and checked against its route. */
export interface ApiRequest<Name extends RouteName = RouteName> {
  readonly params: ParamsOf<(typeof ROUTES)[Name]>;
  readonly query: QueryOf<(typeof ROUTES)[Name]>;
  readonly body: BodyOf<(typeof ROUTES)[Name]>;
  readonly caller: (typeof ROUTES)[Name]['roles'] extends 'public' ? null : Caller;
  /** The same for a repeat under the same `Idempotency-Key`; otherwise new each time. */
  readonly requestId: string;
  /** A hash of the method, the path and the body. */
  readonly fingerprint: string;
  readonly request: FastifyRequest;
  readonly reply: FastifyReply;
}

/** What every write needs to know of its request. */
export type WriteContext = Pick<ApiRequest, 'requestId' | 'fingerprint'> & { readonly caller: Caller };

/** Makes a controller's method the handler of a route of the contract. */
export function ApiRoute(name: RouteName): MethodDecorator {
  const route: Route = ROUTES[name];
  const path = route.path.replace(/\{(\w+)\}/g, ':$1');
  return applyDecorators(
    RequestMapping({ method: RequestMethod[route.method], path }),
    HttpCode(route.status ?? 200),
    SetMetadata(ROUTE, route),
  );
}

const calls = new WeakMap<FastifyRequest, object>();

/** The parameter that gets the `Call`. */
export const ValidatedRequest = createParamDecorator((_: unknown, context: ExecutionContext) =>
  calls.get(context.switchToHttp().getRequest<FastifyRequest>()),
);

export async function check(
  route: Route,
  reply: FastifyReply,
  caller: Caller | null,
  maxBytes: number,
): Promise<void> {
  const { request } = reply;
  const query = route.query && parseOrThrow(route.query, request.query, 400);
  const shape = route.body === 'bytes' ? undefined : route.body;
  const json = shape && (await readJson(request.raw, maxBytes));
  const body = shape && parseOrThrow(shape, json, 422);
  const key = request.headers['idempotency-key']?.toString();
  const requestId = key ? derivedId(caller?.id ?? null, key) : randomUUID();
  const fingerprint =
    route.method === 'GET' ? '' : derivedId(route.method, request.url, JSON.stringify(body ?? null));
  calls.set(request, { params: request.params, query, body, caller, requestId, fingerprint, request, reply });
}

export function parseOrThrow<Shape>(schema: z.ZodType<Shape>, input: unknown, status: number): Shape {
  const result = schema.safeParse(input);
  if (!result.success)
    throw new ProblemError(
      status,
      codeOfIssues(result.error) ?? 'invalid_request',
      describeIssues(result.error),
    );
  return result.data;
}
