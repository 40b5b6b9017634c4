import { z } from 'zod';
import { cycleResponse } from '../cycles/cycle-response.schemas.js';
import { pageOf, pageQuery } from '../http/page.schemas.js';
import { REQUESTERS, type Route } from '../http/route.js';
import { fromTemplate, templateRequest, templateResponse } from './template.schemas.js';

const TEMPLATE = '/v1/templates/{templateId}';

export const TEMPLATE_ROUTES = {
  saveTemplate: {
    method: 'POST',
    path: '/v1/templates',
    summary: 'Save a template. Under an id that exists, it is the next version',
    roles: REQUESTERS,
    body: templateRequest,
    status: 201,
    response: templateResponse,
  },
  listTemplates: {
    method: 'GET',
    path: '/v1/templates',
    summary: 'The latest version of each template',
    roles: REQUESTERS,
    query: pageQuery,
    response: pageOf(templateResponse),
  },
  getTemplate: {
    method: 'GET',
    path: TEMPLATE,
    summary: 'Read a template',
    roles: REQUESTERS,
    query: z.object({ version: z.coerce.number().int().optional() }),
    response: templateResponse,
  },
  startFromTemplate: {
    method: 'POST',
    path: `${TEMPLATE}/cycles`,
    summary: 'Start a cycle from a template',
    roles: REQUESTERS,
    body: fromTemplate,
    status: 201,
    response: cycleResponse,
  },
} as const satisfies Record<string, Route>;
