import { z } from 'zod';
import { text, time, unit } from '../shared/field.schemas.js';
import {
  classRequest,
  classResponse,
  library,
  propertyRequest,
  propertyResponse,
  valueResponse,
} from './property.schemas.js';
import { ADMINS, EVERYONE, pageOf, pageQuery, type Route } from '../http/route.js';

const PROPERTY = '/v1/properties/{propertyId}';
const read = { method: 'GET', roles: EVERYONE } as const;
const add = { method: 'POST', roles: ADMINS, status: 201 } as const;

const valuesQuery = pageQuery.extend({
  from: time.optional(),
  to: time.optional(),
  order: z.enum(['oldest', 'newest']).default('oldest'),
  unit: unit.describe('Numeric values that convert to this unit are given in it'),
});
export type ValuesQuery = z.infer<typeof valuesQuery>;

export const PROPERTY_ROUTES = {
  addValues: {
    ...add,
    path: '/v1/properties',
    summary: 'Add values to a property',
    roles: ['requester', 'integration'],
    body: propertyRequest,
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
  listClasses: {
    ...read,
    path: '/v1/classes',
    summary: 'The classes of reference data',
    response: pageOf(classResponse),
  },
  addClass: {
    ...add,
    path: '/v1/classes',
    summary: 'Add a subclass',
    body: classRequest,
    response: classResponse,
  },
  listLibraries: {
    ...read,
    path: '/v1/libraries',
    summary: 'The libraries of reference data',
    response: pageOf(library),
  },
  addLibrary: { ...add, path: '/v1/libraries', summary: 'Add a library', body: library, response: library },
} as const satisfies Record<string, Route>;
