import { z } from 'zod';
import type { DocumentRef, Evidence, Identifier, Justification, LocalText } from '#domain';
import { className } from '../reference-data/reference-data.schemas.js';
import { item, itemResponse } from '../shared/domain.schemas.js';
import { finite, id, listOf, orNull, sha256, text, time, unit } from '../shared/field.schemas.js';

const language = orNull(
  z
    .string()
    .regex(/^[A-Za-z]{2,3}(-[A-Za-z\d]{1,8})*$/, 'must be a language tag such as en or de-CH')
    .max(35),
);

/** Also accepts a bare string, as shorthand for an object with only `field` set. */
function withStringShorthand<Schema extends z.ZodObject>(
  field: string,
  schema: Schema,
): z.ZodType<z.output<Schema>, string | z.input<Schema>> {
  const short = z.string().transform((value, context) => {
    const parsed = schema.safeParse({ [field]: value });
    if (parsed.success) return parsed.data;
    context.addIssue(parsed.error.issues[0]?.message ?? 'is not valid');
    return z.NEVER;
  });
  return z.union([schema, short]);
}

const localText = z.strictObject({ text: text(10_000), language }) satisfies z.ZodType<LocalText>;
const identifier = z.strictObject({
  id,
  owner: orNull(text(200).min(1)),
}) satisfies z.ZodType<Identifier>;

export const documentRef = z.strictObject({
  id: text(2000).min(1),
  version: orNull(text(200)),
  name: orNull(text(1000)),
  sha256: orNull(sha256),
}) satisfies z.ZodType<DocumentRef>;

const evidence = z.discriminatedUnion('kind', [
  z.strictObject({
    kind: z.literal('value'),
    subject: item,
    property: className,
    value: finite,
    unit,
    createdAt: orNull(time),
  }),
  z.strictObject({ kind: z.literal('state'), subject: item, state: text(1000) }),
  z.strictObject({ kind: z.literal('document'), document: documentRef }),
]) satisfies z.ZodType<Evidence>;

const justification = localText.extend({
  evidence: listOf(evidence, 100),
}) satisfies z.ZodType<Justification>;
export const justifications = listOf(withStringShorthand('text', justification), 100);

const nullableString = z.string().nullable();
export const documentResponse = z.object({
  id: z.string(),
  version: nullableString,
  name: nullableString,
  sha256: nullableString,
});
export const textResponse = z.object({ text: z.string(), language: nullableString }).meta({ id: 'Text' });

export const justificationResponse = z
  .object({
    ...textResponse.shape,
    evidence: z.array(
      z.discriminatedUnion('kind', [
        z.object({
          kind: z.literal('value'),
          subject: itemResponse,
          property: z.string(),
          value: z.number(),
          unit: z.string().optional(),
          createdAt: nullableString,
        }),
        z.object({ kind: z.literal('state'), subject: itemResponse, state: z.string() }),
        z.object({ kind: z.literal('document'), document: documentResponse }),
      ]),
    ),
  })
  .meta({ id: 'Justification' });

export const metadataFields = {
  identifiers: listOf(withStringShorthand('id', identifier), 100),
  names: listOf(withStringShorthand('text', localText), 100),
  descriptions: listOf(withStringShorthand('text', localText), 100),
  classifications: listOf(className, 100),
  reasons: justifications,
  validDate: orNull(
    time.transform((value) => (value.includes('T') ? `${value.slice(0, 19)}Z` : `${value}T00:00:00Z`)),
  ),
};
