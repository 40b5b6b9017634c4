import { z } from 'zod';
import { pageOf, pageQuery } from '../http/page.schemas.js';
import { EVERYONE, type Route } from '../http/route.js';
import { text, time, unit } from '../shared/field.schemas.js';
import { propertyRequest, propertyResponse, valueResponse } from './property.schemas.js';

const PROPERTY = '/v1/properties/{propertyId}';
const read = { method: 'GET', roles: EVERYONE } as const;

const valuesQuery = pageQuery.extend({
  from: time.optional(),
  to: time.optional(),
  order: z.enum(['oldest', 'newest']).default('oldest'),
  unit: unit.describe('Numeric values that convert to this unit are given in it'),
});
export type ValuesQuery = z.infer<typeof valuesQuery>;

export const PROPERTY_ROUTES = {
  addValues: {
    method: 'POST',
    path: '/v1/properties',
    summary: 'Add values to a property',
    roles: ['requester', 'integration'],
    body: propertyRequest,
    status: 201,
    response: propertyResponse,
  },
  listProperties: {
    ...read,
    path: '/v1/properties',
    summary: "A subject's properties",
    query: pageQuery.extend({ subject: text(1000), version: text(1000).optional() }),
    response: pageOf(propertyResponse),
  },
  getProperty: { ...read, path: PROPERTY, summary: 'Read a property', response: propertyResponse },
  listValues: {
    ...read,
    path: `${PROPERTY}/values`,
    summary: 'Its values, by creation time',
    query: valuesQuery,
    response: pageOf(valueResponse),
  },
} as const satisfies Record<string, Route>;
