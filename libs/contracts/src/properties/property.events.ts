import { z } from 'zod';
import type { PropertyEventData } from '#domain';
import { itemResponse } from '../shared/domain.schemas.js';
import { conformance, countedValues, valueResponse } from './property.schemas.js';

export const PROPERTY_EVENTS = {
  'property.values-added': z.object({
    count: z.int(),
    actual: valueResponse.optional(),
    counted: countedValues.optional(),
  }),
  'property.conformance-changed': z.object({ conformance, previousConformance: conformance }),
} satisfies Record<keyof PropertyEventData, z.ZodType>;

export const PROPERTY_EVENT_FIELDS = {
  propertyId: z.string(),
  subject: itemResponse,
  property: z.string(),
  version: z.int(),
};
