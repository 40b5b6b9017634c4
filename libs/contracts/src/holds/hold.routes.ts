import { reasonRequest } from '../cycles/cycle-request.schemas.js';
import { pageOf } from '../http/page.schemas.js';
import { EVERYONE, type Route } from '../http/route.js';
import { holdQuery, holdRequest, holdResponse } from './hold.schemas.js';

const write = {
  method: 'POST',
  roles: ['approver', 'requester', 'integration', 'quality'],
  response: holdResponse,
} as const;

export const HOLD_ROUTES = {
  placeHold: { ...write, path: '/v1/holds', summary: 'Put an item on hold', body: holdRequest, status: 201 },
  listHolds: {
    method: 'GET',
    path: '/v1/holds',
    summary: "An item's holds, newest first",
    roles: EVERYONE,
    query: holdQuery,
    response: pageOf(holdResponse),
  },
  getHold: {
    method: 'GET',
    path: '/v1/holds/{holdId}',
    summary: 'Read a hold',
    roles: EVERYONE,
    response: holdResponse,
  },
  liftHold: {
    ...write,
    path: '/v1/holds/{holdId}/lift',
    summary: 'Lift a hold of your own, or as a quality user any hold',
    body: reasonRequest,
  },
} as const satisfies Record<string, Route>;
