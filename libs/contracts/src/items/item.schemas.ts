import { z } from 'zod';
import { coverage } from '../concessions/concession.schemas.js';
import { reason, status } from '../shared/domain.schemas.js';
import { text, time } from '../shared/field.schemas.js';

export const itemQuery = z.object({
  id: text(1000),
  version: text(1000).optional(),
  serial: text(200)
    .optional()
    .describe('The unit that is asked about, for concessions that are limited to some'),
  lot: text(200).optional(),
  at: time.optional().describe("The time to hold against concessions' periods. All else is as it stands now"),
});

export const itemStatusResponse = z
  .object({
    status,
    reasons: z.array(reason).describe('What stands in the way, worst first'),
    restsOn: z.array(reason).describe('What speaks for it: approvals, conforming values and concessions'),
    warnings: z.array(reason).describe('What to check, though it does not change the status'),
    nonconformities: z.array(z.object({ propertyId: z.string(), property: z.string(), coverage })),
  })
  .meta({ id: 'ItemStatus' });
