import { z } from 'zod';
import { CONFORMANCES, flawIn, type PropertyDraft, type PropertyView } from '#domain';
import { finite, item, itemResponse, optional, orNull, text, time, unit } from '../shared/field.schemas.js';
import { className } from '../cycles/approval-metadata.schemas.js';

export const conformance = z.enum(CONFORMANCES);

// eslint-disable-next-line @typescript-eslint/explicit-function-return-type -- the type is the schema, which zod infers
function forms<Common extends z.ZodRawShape, Unit extends z.ZodType>(common: Common, unitShape: Unit) {
  const measured = { ...common, unit: unitShape };
  return z.discriminatedUnion('form', [
    z.strictObject({ form: z.literal('numeric'), value: finite, ...measured }),
    z.strictObject({ form: z.literal('text'), text: text(10_000), ...common }),
    z.strictObject({
      form: z.literal('limit'),
      qualifier: z.enum(['minimum', 'maximum']),
      value: finite,
      ...measured,
    }),
    z.strictObject({ form: z.literal('range'), lower: finite, upper: finite, ...measured }),
    z.strictObject({
      form: z.literal('tolerance'),
      value: finite,
      lower: finite,
      upper: finite,
      ...measured,
    }),
  ]);
}

const valueRequest = forms(
  { role: orNull(className), createdAt: optional(time), creator: optional(text(200)) },
  unit,
).superRefine((value, context) => {
  const flaw = flawIn(value);
  if (flaw) context.addIssue({ code: 'custom', message: flaw.message, params: { code: flaw.code } });
});

export const propertyRequest = z.object({
  subject: item,
  property: className,
  values: z.array(valueRequest).min(1).max(10_000),
}) satisfies z.ZodType<PropertyDraft>;

export const valueResponse = forms(
  { role: z.string().nullable(), createdAt: z.string().optional(), creator: z.string().optional() },
  z.string().optional(),
).meta({ id: 'Value' });

export const propertyResponse = z
  .object({
    id: z.string(),
    subject: itemResponse,
    property: z.string(),
    version: z.int(),
    valueCount: z.int(),
    values: z
      .array(valueResponse)
      .describe('The latest 100, with `specification` and `actual`; oldest first'),
    specification: valueResponse.nullable(),
    actual: valueResponse.nullable(),
    conformance,
  })
  .meta({ id: 'Property' }) satisfies z.ZodType<Omit<PropertyView, 'specification' | 'actual'>>;

export const classRequest = z.strictObject({
  id: className,
  parent: className,
  description: orNull(text(2000)),
});
export const classResponse = z
  .object({ id: z.string(), ancestors: z.array(z.string()), description: z.string().nullable() })
  .meta({ id: 'Class' });
export const library = z.strictObject({
  id: text(200).regex(/^(urn|https?):\S*[^\s:]$/i, 'must be a URN or a URL'),
  description: orNull(text(2000)),
});

export type Library = z.infer<typeof library>;
