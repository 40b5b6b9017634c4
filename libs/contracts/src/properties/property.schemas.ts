import { z } from 'zod';
import { CONFORMANCES, flawIn, STANDINGS, type PropertyDraft, type PropertyView } from '#domain';
import { className } from '../reference-data/reference-data.schemas.js';
import { item, itemResponse } from '../shared/domain.schemas.js';
import { finite, optional, orNull, text, time, unit } from '../shared/field.schemas.js';

export const conformance = z.enum(CONFORMANCES);

// eslint-disable-next-line @typescript-eslint/explicit-function-return-type -- the type is the schema, which zod infers
function valueForms<SharedFields extends z.ZodRawShape, Unit extends z.ZodType>(
  sharedFields: SharedFields,
  unitSchema: Unit,
) {
  const measured = { ...sharedFields, unit: unitSchema };
  return z.discriminatedUnion('form', [
    z.strictObject({ form: z.literal('numeric'), value: finite, ...measured }),
    z.strictObject({ form: z.literal('text'), text: text(10_000), ...sharedFields }),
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

const valueRequest = valueForms(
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

export const valueResponse = valueForms(
  { role: z.string().nullable(), createdAt: z.string().optional(), creator: z.string().optional() },
  z.string().optional(),
).meta({ id: 'Value' });

export const countedValues = z
  .array(z.object({ value: z.number().nullable(), unit: z.string().optional(), standing: z.enum(STANDINGS) }))
  .describe('The values that conditions are held against: the latest inspection, and any that may be later');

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
    message: z.string().describe('Why the property has this conformance'),
  })
  .meta({ id: 'Property' }) satisfies z.ZodType<Omit<PropertyView, 'specification' | 'actual'>>;
