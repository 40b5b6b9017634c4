import { z } from 'zod';
import type { PropertyDraft, Reading } from '#domain';
import { actor, messageType, trusted } from '../kafka/message-type.js';
import { describeIssues } from '../shared/issues.js';
import { propertyRequest } from './property.schemas.js';

export const READING_SUBMITTED = messageType('reading.submitted', propertyRequest);

/** Validates a property and its values with the schema of a submitted reading. */
export function validateProperty(property: unknown): { draft: PropertyDraft } | { error: string } {
  const parsed = READING_SUBMITTED.data.safeParse(property);
  return parsed.success ? { draft: parsed.data } : { error: describeIssues(parsed.error) };
}

export const VALUES_COMMAND = messageType(
  'internal.values-command',
  z.object({
    actor,
    draft: trusted<PropertyDraft>('values'),
    importId: z.string().optional(),
    fingerprint: z.string().optional(),
  }),
);

/** A property's new latest reading. `causationId` is the id of the message that submitted the reading. */
export const LATEST_READING = messageType(
  'internal.latest-reading',
  z.object({ reading: trusted<Reading>('propertyId'), causationId: z.string() }),
);
