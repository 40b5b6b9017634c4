import { z } from 'zod';
import { CYCLE_EVENTS } from '../cycles/cycle.events.js';
import { HOLD_EVENTS } from '../holds/hold.events.js';
import { IMPORT_EVENTS } from '../imports/import.events.js';
import { PROPERTY_EVENTS } from '../properties/property.events.js';

const EVENT_TYPES = Object.keys({
  ...CYCLE_EVENTS,
  ...PROPERTY_EVENTS,
  ...HOLD_EVENTS,
  ...IMPORT_EVENTS,
}).map((name) => `countersign.${name}`);

/**
 * Tests an event type against a filter: a full type, or a prefix followed by `*`. The filter may omit
 * `countersign.`.
 */
export function matchesFilter(type: string, filter: string): boolean {
  const full = filter.startsWith('countersign.') ? filter : `countersign.${filter}`;
  return full.endsWith('*') ? type.startsWith(full.slice(0, -1)) : type === full;
}

const fields = {
  url: z.url({ protocol: /^https?$/ }).max(2000),
  types: z
    .array(
      z
        .string()
        .refine(
          (filter) => EVENT_TYPES.some((type) => matchesFilter(type, filter)),
          'matches no type of event',
        ),
    )
    .max(100)
    .describe('Empty for all'),
  format: z.enum(['standard', 'slack', 'teams']),
};

export const webhookRequest = z.strictObject({
  ...fields,
  types: fields.types.default([]),
  format: fields.format.default('standard'),
});
export const webhookChange = z.strictObject({ ...fields, enabled: z.boolean() }).partial();

export const webhookResponse = z
  .object({
    id: z.string(),
    url: z.string(),
    types: z.array(z.string()),
    format: fields.format,
    enabled: z.boolean(),
    createdAt: z.string(),
  })
  .meta({ id: 'Webhook' });

export const deliveryResponse = z
  .object({
    id: z.string().describe('Its `webhook-id`'),
    type: z.string(),
    state: z.enum(['pending', 'delivered', 'stopped']),
    createdAt: z.string(),
    attempts: z
      .array(z.object({ at: z.string(), status: z.int().nullable(), error: z.string().nullable() }))
      .describe('The last twenty'),
  })
  .meta({ id: 'Delivery' });

export type Webhook = z.infer<typeof webhookResponse>;
export type Delivery = z.infer<typeof deliveryResponse>;
