import { pageOf } from '../http/page.schemas.js';
import { ADMINS, EVERYONE, type Route } from '../http/route.js';
import { classRequest, classResponse, library } from './reference-data.schemas.js';

const read = { method: 'GET', roles: EVERYONE } as const;
const add = { method: 'POST', roles: ADMINS, status: 201 } as const;

export const REFERENCE_DATA_ROUTES = {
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
