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
  boundedParse,
  ROUTES,
  type BodyOf,
  type ParamsOf,
  type QueryOf,
  type Route,
  type RouteName,
} from '#contracts';
import type { CycleLimits } from '#domain';
import type { Caller } from '../identity/caller.js';
import { replyOf, ROUTE } from './fastify-request.js';
import { ProblemError } from './problem-error.js';
import type { RequestDeadline } from './request-deadline.js';

/** A request that has passed the guards and has been validated against its route. */
export interface ApiRequest<Name extends RouteName = RouteName> {
  readonly params: ParamsOf<(typeof ROUTES)[Name]>;
  readonly query: QueryOf<(typeof ROUTES)[Name]>;
  readonly body: BodyOf<(typeof ROUTES)[Name]>;
  readonly caller: (typeof ROUTES)[Name]['roles'] extends 'public' ? null : Caller;
  /** Identifies the request. A repeat under the same `Idempotency-Key` has the same id; otherwise it is random. */
  readonly requestId: string;
  /** A hash of the method, the path and the body. */
  readonly fingerprint: string;
  readonly deadline: RequestDeadline;
  readonly request: FastifyRequest;
  readonly reply: FastifyReply;
}

/** What every write needs to know of its request. */
export type WriteContext = Pick<ApiRequest, 'requestId' | 'fingerprint' | 'deadline'> & {
  readonly caller: Caller;
};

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

/** Marks the parameter that gets the `ApiRequest`. */
export const ValidatedRequest = createParamDecorator(
  (_: unknown, context: ExecutionContext) => replyOf(context).request.validated,
);

export function parseOrThrow<Shape>(
  schema: z.ZodType<Shape>,
  input: unknown,
  status: number,
  limits?: CycleLimits,
): Shape {
  const result = boundedParse(schema, input, limits);
  if ('code' in result) throw new ProblemError(status, result.code, result.message);
  return result.data;
}
