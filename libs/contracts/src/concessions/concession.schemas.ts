import { z } from 'zod';
import {
  compareSerials,
  COVERAGES,
  endOf,
  OPERATORS,
  startOf,
  type Condition,
  type Terms,
  type Test,
} from '#domain';
import {
  documentRef,
  documentResponse,
  justificationResponse,
  justifications,
} from '../cycles/approval-metadata.schemas.js';
import { countedValues } from '../properties/property.schemas.js';
import { className } from '../reference-data/reference-data.schemas.js';
import { item, itemResponse, party, reason } from '../shared/domain.schemas.js';
import { finite, id, listOf, optional, orNull, text, time, unit } from '../shared/field.schemas.js';

const MAX_DEPTH = 20;
const operator = z.enum(OPERATORS);

function nestsWithin(value: unknown, depth: number): boolean {
  return (
    typeof value !== 'object' ||
    value === null ||
    (depth > 0 && Object.values(value).every((member) => nestsWithin(member, depth - 1)))
  );
}

const test: z.ZodType<Test> = z
  .union([
    z.strictObject({ subject: item, property: className, operator, value: finite, unit }),
    z.strictObject({ all: z.lazy(() => tests) }),
    z.strictObject({ any: z.lazy(() => tests) }),
    z.strictObject({ not: z.lazy(() => test) }),
  ])
  .meta({ id: 'Test' });

/** The operands of `all` or `any`. One is required, since an empty `all` would always be true. */
const tests: z.ZodType<Test[]> = z.array(test).min(1).max(50);

const condition: z.ZodType<Condition> = z.preprocess(
  (value, context) => {
    if (!nestsWithin(value, MAX_DEPTH)) context.addIssue('is nested too deeply');
    else if (JSON.stringify(value ?? null).length > 20_000) context.addIssue('is too long');
    return value;
  },
  z.union([z.strictObject({ text: text(4000).min(1) }), test], {
    error:
      'must be {text}, {subject, property, operator, value, unit}, {all}, {any} or {not}, with a known unit',
  }),
);

export const period = z
  .strictObject({ from: time, to: orNull(time) })
  .refine(({ from, to }) => to === null || !(startOf(from) > endOf(to)), 'ends before it begins');

const serialRange = z
  .strictObject({ from: id, to: id.nullable() })
  .refine(({ from, to }) => to === null || compareSerials(from, to) <= 0, 'ends before it begins');

export const termsRequest = z.strictObject({
  class: className.default('Concession'),
  justifications,
  documents: listOf(documentRef.extend({ role: className.default('Documented_concession') }), 100),
  effectivity: orNull(period),
  serials: listOf(id, 20_000),
  serialRanges: optional(z.array(serialRange).max(1000)).describe(
    'Both ends belong to a range, and runs of digits compare as numbers',
  ),
  lots: listOf(id, 20_000),
  quantity: orNull(z.int().min(1)),
  conditions: listOf(condition, 50),
  restrictedItems: listOf(item, 1000),
}) satisfies z.ZodType<Terms>;

export const amendRequest = z.strictObject({
  concession: termsRequest,
  items: optional(z.array(item).max(20_000)),
  reason: optional(text(4000)),
});
export const evaluationRequest = z.strictObject({
  result: z.boolean().nullable().describe('Null for unknown'),
  round: optional(z.int()).describe('Refused unless the concession is in this round'),
  comment: optional(text(4000)),
});
export const useRequest = z.strictObject({
  quantity: z.int().min(1).max(1e9).default(1),
  serial: optional(id),
  lot: optional(id),
  reference: optional(text(200)),
});

export const coverage = z.enum(COVERAGES);
export const coverageResponse = z.object({ coverage, reasons: z.array(reason) }).meta({ id: 'Coverage' });
export const reading = z.object({
  propertyId: z.string(),
  version: z.int(),
  value: z.number(),
  unit: z.string().optional(),
  createdAt: z.string().optional(),
  counted: countedValues.readonly().optional(),
});

const conditionResponse: z.ZodType<Test> = z
  .union([
    z.object({
      subject: itemResponse,
      property: z.string(),
      operator,
      value: z.number(),
      unit: z.string().optional(),
    }),
    z.object({ all: z.lazy(() => z.array(conditionResponse)) }),
    z.object({ any: z.lazy(() => z.array(conditionResponse)) }),
    z.object({ not: z.lazy(() => conditionResponse) }),
  ])
  .meta({ id: 'ExplicitCondition' });

const evaluation = z.object({
  result: z.boolean().nullable(),
  at: z.string(),
  inputs: z.array(reading),
  by: z.object({ id: z.string(), name: z.string() }).optional(),
  comment: z.string().optional(),
});

export const concessionResponse = z
  .object({
    class: z.string(),
    justifications: z.array(justificationResponse),
    documents: z.array(documentResponse.extend({ role: z.string() })),
    effectivity: z.object({ from: z.string(), to: z.string().nullable() }).nullable(),
    serials: z.array(z.string()),
    serialRanges: z.array(z.object({ from: z.string(), to: z.string().nullable() })).optional(),
    lots: z.array(z.string()),
    quantity: z.int().nullable(),
    conditions: z.array(z.union([z.object({ text: z.string() }), conditionResponse])),
    restrictedItems: z.array(itemResponse),
    grantedAt: z.string().nullable(),
    grantedBy: z.array(party),
    evaluations: z.array(evaluation.nullable()).describe('The latest for each condition'),
    used: z.int(),
    coverage: coverage.nullable().describe('As last published, for whichever units it is for'),
  })
  .meta({ id: 'Concession' });
