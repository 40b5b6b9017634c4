import helmet from '@fastify/helmet';
import { FastifyAdapter, type NestFastifyApplication } from '@nestjs/platform-fastify';
import type { FastifyReply } from 'fastify';
import { metrics, type AppConfig } from '#runtime';
import { sendProblem } from './problem.filter.js';
import { ProblemError } from './problem-error.js';
import { serveWebApp } from './web-app.js';

export function httpAdapter({ env }: AppConfig): FastifyAdapter {
  return new FastifyAdapter({
    trustProxy: env.TRUST_PROXY ?? false,
    routerOptions: { maxParamLength: 2400 },
    frameworkErrors: (error: Error, _: unknown, reply: unknown) =>
      void sendProblem(reply as FastifyReply, new ProblemError(400, 'invalid_request', error.message)),
  });
}

export async function configureServer({ env }: AppConfig, app: NestFastifyApplication): Promise<void> {
  const server = app.getHttpAdapter().getInstance();
  // Fastify parses no body: JSON is read only after the guards, and a file is streamed whatever its content type.
  server.removeAllContentTypeParsers();
  server.addContentTypeParser('*', (_request, _payload, done) => done(null));
  server.addHook('onRequest', (_, reply, done) => {
    reply.header('cache-control', 'no-store');
    done();
  });
  server.addHook('onResponse', (request, reply, done) => {
    metrics.http.observe(
      { method: request.method, route: request.routeOptions.url ?? 'unknown', status: reply.statusCode },
      reply.elapsedTime / 1000,
    );
    done();
  });
  const self = ["'self'"];
  const none = ["'none'"];
  const directives = {
    defaultSrc: none,
    scriptSrc: self,
    styleSrc: self,
    imgSrc: [...self, 'data:'],
    connectSrc: self,
    fontSrc: self,
    formAction: self,
    baseUri: none,
    frameAncestors: none,
  };
  await app.register(helmet, {
    contentSecurityPolicy: { useDefaults: false, directives },
    strictTransportSecurity: env.PUBLIC_URL.startsWith('https:'),
  });
  await serveWebApp(app);
}
