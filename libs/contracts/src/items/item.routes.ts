import { coverageResponse } from '../concessions/concession.schemas.js';
import { EVERYONE, type Route } from '../http/route.js';
import { itemQuery, itemStatusResponse } from './item.schemas.js';

export const ITEM_ROUTES = {
  getItemStatus: {
    method: 'GET',
    path: '/v1/items/status',
    summary: 'May this item ship?',
    roles: EVERYONE,
    query: itemQuery,
    response: itemStatusResponse,
  },
  getCoverage: {
    method: 'GET',
    path: '/v1/items/coverage',
    summary: 'Does a concession cover this item?',
    roles: EVERYONE,
    query: itemQuery,
    response: coverageResponse,
  },
} as const satisfies Record<string, Route>;
