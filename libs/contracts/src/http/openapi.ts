import type { z } from 'zod';
import { JsonSchemas } from '../shared/json-schemas.js';
import { problem } from './problem.schemas.js';
import type { Route } from './route.js';
import { ROUTE_GROUPS } from './routes.js';

const BYTES = { 'application/octet-stream': { schema: { type: 'string', format: 'binary' } } };

export function openApiDocument(): object {
  const schemas = new JsonSchemas();
  const paths: Record<string, Record<string, object>> = {};
  for (const [tag, routes] of Object.entries<Record<string, Route>>(ROUTE_GROUPS)) {
    for (const [operationId, route] of Object.entries(routes)) {
      (paths[route.path] ??= {})[route.method.toLowerCase()] = {
        operationId,
        tags: [tag],
        ...operation(route, schemas),
      };
    }
  }
  return {
    openapi: '3.1.0',
    info: {
      title: 'Countersign',
      version: '1',
      description: 'Sign-off for engineering product data.',
      license: { name: 'MIT', identifier: 'MIT' },
    },
    paths,
    components: {
      schemas: schemas.components,
      securitySchemes: { token: { type: 'http', scheme: 'bearer' } },
    },
  };
}

function operation(route: Route, schemas: JsonSchemas): object {
  const { summary, roles, body, response } = route;
  const json = (schema: z.ZodType, io: 'input' | 'output'): object => ({
    'application/json': { schema: schemas.of(schema, io) },
  });
  const content =
    typeof response === 'string'
      ? { [response]: { schema: { type: 'string' } } }
      : response && json(response, 'output');
  return {
    summary,
    ...(roles !== 'public' && { description: `Roles: ${[...new Set(['admin', ...roles])].join(', ')}.` }),
    security: roles === 'public' ? [] : [{ token: [] }],
    parameters: parameters(route, schemas),
    ...(body && { requestBody: { content: body === 'bytes' ? BYTES : json(body, 'input') } }),
    responses: {
      [route.status ?? 200]: { description: 'Done', content },
      default: {
        description: 'Refused',
        content: { 'application/problem+json': { schema: schemas.of(problem, 'output') } },
      },
    },
  };
}

function parameters({ method, path, query }: Route, schemas: JsonSchemas): object[] {
  const string = { type: 'string' };
  return [
    ...[...path.matchAll(/\{(\w+)\}/g)].map(([, name]) => ({
      name,
      in: 'path',
      required: true,
      schema: string,
    })),
    ...Object.entries<z.ZodType>(query?.shape ?? {}).map(([name, schema]) => ({
      name,
      in: 'query',
      required: !schema.safeParse(undefined).success,
      schema: schemas.of(schema, 'input'),
    })),
    ...(method !== 'GET' && path.startsWith('/v1')
      ? [{ name: 'Idempotency-Key', in: 'header', required: false, schema: string }]
      : []),
  ];
}
