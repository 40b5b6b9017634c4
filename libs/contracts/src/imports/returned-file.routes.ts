import { z } from 'zod';
import { CYCLE } from '../cycles/cycle.routes.js';
import { REQUESTERS, type Route } from '../http/route.js';
import { IMPORT } from './import.routes.js';
import { difference, differences, returnedCycle } from './returned-file.schemas.js';

/** A returned file is an export that comes back, usually with new sign-offs. */
export const RETURNED_FILE_ROUTES = {
  compareCycle: {
    method: 'POST',
    path: `${CYCLE}/comparisons`,
    summary: 'Compare a cycle with what a client has read from a returned file. Changes nothing',
    roles: REQUESTERS,
    body: returnedCycle,
    response: difference,
  },
  getDifference: {
    method: 'GET',
    path: `${IMPORT}/difference`,
    summary: 'What a returned file has that its cycles have not',
    roles: REQUESTERS,
    response: differences,
  },
  mergeImport: {
    method: 'POST',
    path: `${IMPORT}/merge`,
    summary: "Submit a returned file's new sign-offs to its cycles",
    roles: REQUESTERS,
    body: z.strictObject({}),
    response: differences,
  },
} as const satisfies Record<string, Route>;
