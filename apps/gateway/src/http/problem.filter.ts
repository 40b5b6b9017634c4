import type { IncomingMessage } from 'node:http';
import { Catch, HttpException, type ArgumentsHost, type ExceptionFilter } from '@nestjs/common';
import type { FastifyReply, FastifyRequest } from 'fastify';
import { MessageTooLargeError } from '#messaging';
import { Logger } from '#runtime';
import { ProblemError, CommandPendingError, unavailable } from './problem-error.js';

const LINGER_MS = 3_000;

/**
 * Discards the rest of a refused upload for a few seconds, then closes the connection. The rest could be
 * gigabytes, but closing at once would reset the connection before the client has read the refusal.
 */
function drainAndClose(request: IncomingMessage): void {
  request.resume();
  setTimeout(() => request.complete || request.destroy(), LINGER_MS).unref();
}

export function sendProblem(reply: FastifyReply, problem: ProblemError): FastifyReply {
  if (problem.status === 401) reply.header('www-authenticate', 'Bearer');
  if (problem.status === 429) reply.header('retry-after', String(problem.details().retryAfter));
  if (problem.status === 503) reply.header('retry-after', '5');
  if (problem.status === 413) drainAndClose(reply.request.raw);
  return reply.code(problem.status).type('application/problem+json').send(JSON.stringify(problem.details()));
}

@Catch()
export class ProblemFilter implements ExceptionFilter {
  constructor(private readonly logger: Logger) {}

  catch(error: unknown, host: ArgumentsHost): void {
    const reply = host.switchToHttp().getResponse<FastifyReply>();
    // The request's deadline has answered already.
    if (reply.sent) return;
    if (error instanceof CommandPendingError) {
      const query = error.fingerprint ? `?request=${encodeURIComponent(error.fingerprint)}` : '';
      void reply
        .code(202)
        .header('location', `/v1/commands/${error.commandId}${query}`)
        .send({ id: error.commandId, state: 'pending' });
    } else {
      void sendProblem(reply, this.problemOf(error, reply.request));
    }
  }

  private problemOf(error: unknown, request: FastifyRequest): ProblemError {
    if (error instanceof ProblemError) return error;
    if (error instanceof MessageTooLargeError) return new ProblemError(422, 'limit_exceeded', error.message);
    if (error instanceof HttpException && error.getStatus() < 500) {
      return error.getStatus() === 404
        ? new ProblemError(404, 'unknown_route', 'there is no such route: see /openapi.json')
        : new ProblemError(error.getStatus(), 'invalid_request', error.message);
    }
    if (request.raw.readableAborted)
      return new ProblemError(400, 'invalid_request', 'the request was broken off');
    this.logger.error('a request failed', { error, method: request.method, route: request.routeOptions.url });
    if (
      error instanceof Error &&
      /^(KafkaJS|Mongo(ose)?(Network|ServerSelection|OperationTimeout|PoolCleared|Server|WriteConcern)|PoolCleared)/.test(
        error.name,
      )
    ) {
      return unavailable();
    }
    return new ProblemError(500, 'internal_error', 'something went wrong here, and has been logged');
  }
}
