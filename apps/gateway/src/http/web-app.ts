import { fileURLToPath } from 'node:url';
import fastifyStatic from '@fastify/static';
import type { NestFastifyApplication } from '@nestjs/platform-fastify';

/** From `dist/apps/gateway/src/http`, where this runs. */
const WEB_APP_DIR = fileURLToPath(new URL('../../../../web/', import.meta.url));
const PAGES = [
  '/',
  '/cycles',
  '/cycles/*',
  '/new',
  '/imports',
  '/items',
  '/overview',
  '/settings',
  '/settings/*',
  '/api',
];

/** Serves the web app's static files, without authentication. Its data comes from the API, which requires it. */
export async function serveWebApp(app: NestFastifyApplication): Promise<void> {
  await app.register(fastifyStatic, {
    root: `${WEB_APP_DIR}assets`,
    prefix: '/assets/',
    immutable: true,
    maxAge: '1y',
    preCompressed: false,
  });
  for (const page of PAGES)
    app
      .getHttpAdapter()
      .getInstance()
      .get(page, (_, reply) => reply.sendFile('index.html', WEB_APP_DIR, { cacheControl: false }));
}
