import { z } from 'zod';
import {
  DECISIONS,
  DURATION,
  SEVERITIES,
  STATUSES,
  timeAt,
  ucumCode,
  type Finding,
  type Item,
  type Reason,
} from '#domain';

const wellFormed = [(value: string) => value.isWellFormed(), 'must be valid Unicode'] as const;

export const text = (most: number): z.ZodString =>
  z
    .string()
    .max(most)
    .refine(...wellFormed);

/** The id of a cycle, an approval, a party or an item. */
export const id = text(200)
  .min(1)
  .regex(/^\P{Cc}*$/u, 'must hold no control character');

/** An id that becomes a segment of a URL's path, where dots alone would mean something else. */
export const pathId = id.refine((value) => !/^\.\.?$/.test(value), 'must be more than dots');

/** Accepts any offset, and gives UTC. */
export const time = z
  .union([z.iso.datetime({ offset: true }), z.iso.datetime({ offset: true, precision: -1 }), z.iso.date()], {
    error: 'must be a date, or a time with its offset, such as 2025-03-01T09:30:00Z',
  })
  .refine((value) => value >= '1001' && value < '9999-12-31T', 'must be from the year 1001 to 9999')
  .transform((value) => (value.includes('T') ? timeAt(Date.parse(value)) : value));

/** May be left out or null; comes out as null. */
export function orNull<Schema extends z.ZodType>(schema: Schema): z.ZodDefault<z.ZodNullable<Schema>> {
  return schema.nullable().default(null);
}

/** May be left out or null; comes out as undefined. */
export function optional<Schema extends z.ZodType>(
  schema: Schema,
): z.ZodOptional<z.ZodType<z.output<Schema> | undefined, z.input<Schema> | null>> {
  return schema
    .nullable()
    .transform((value) => value ?? undefined)
    .optional();
}

export function listOf<Schema extends z.ZodType>(
  schema: Schema,
  most: number,
): z.ZodDefault<z.ZodArray<Schema>> {
  return z.array(schema).max(most).default([]);
}

export const status = z.enum(STATUSES);
export const decision = z.enum(DECISIONS);
export const approvalKind = z.enum(['approval', 'concession']);
export const sha256 = z.string().regex(/^[\da-f]{64}$/);
export const approvalRef = z.object({ cycleId: id, approvalId: id });

export const item = z.strictObject({
  type: text(100).min(1).default('part_version'),
  id,
  version: orNull(text(200)),
  name: orNull(text(1000)),
}) satisfies z.ZodType<Item>;

/** Items and parties from files are not held to the lengths that requests are. */
export const itemResponse = z
  .object({ type: z.string(), id: z.string(), version: z.string().nullable(), name: z.string().nullable() })
  .meta({ id: 'Item' });
export const party = z
  .object({
    id: z.string(),
    name: z.string(),
    organization: z.string().nullable(),
    placeholder: z.boolean().optional(),
    claimedId: z.string().optional(),
  })
  .meta({ id: 'Party' });

/** Takes the usual spellings, and gives the UCUM code. */
export const unit = optional(
  z
    .string()
    .max(100)
    .transform((spelling, context) => {
      const code = ucumCode(spelling);
      if (code !== undefined || spelling.trim() === '') return code;
      context.addIssue({
        code: 'custom',
        message: `'${spelling}' is not a known unit: give a UCUM code such as mm, [in_i] or Cel`,
        params: { code: 'unknown_unit' },
      });
      return z.NEVER;
    }),
);

export const finite = z.number({
  error: ({ input }) => (typeof input === 'number' ? 'must be a finite number' : 'must be a number'),
});

export const duration = z.string().regex(DURATION, 'must be an ISO 8601 duration such as P3D or PT4H');

export const finding = z
  .object({
    code: z.string(),
    severity: z.enum(SEVERITIES),
    message: z.string(),
    line: z.int().optional(),
    ref: z.string().optional(),
  })
  .meta({ id: 'Finding' }) satisfies z.ZodType<Finding>;

export const reason = z
  .object({
    code: z.string(),
    message: z.string(),
    cycleId: z.string().optional(),
    approvalId: z.string().optional(),
  })
  .meta({ id: 'Reason' }) satisfies z.ZodType<Reason>;

/** Each thing that is wrong, with its place: `approvals[0].quorum: ...`. */
export function describeIssues(error: z.ZodError): string {
  const issues = error.issues
    .slice(0, 10)
    .map(({ path, message }) => `${z.core.toDotPath(path) || 'the whole'}: ${message.slice(0, 300)}`);
  return issues.join('; ').toWellFormed();
}

/** A more telling code than `invalid_request`, if the first issue has one. */
export function codeOfIssues({ issues: [first] }: z.ZodError): string | undefined {
  const code: unknown = first?.code === 'custom' && first.params?.code;
  return typeof code === 'string' ? code : undefined;
}
