import { z } from 'zod';
import { DURATION, timeAt, ucumCode, whyNotAUnit } from '#domain';

const wellFormed = [(value: string) => value.isWellFormed(), 'must be valid Unicode'] as const;

export const text = (max: number): z.ZodString =>
  z
    .string()
    .max(max)
    .refine(...wellFormed);

/** The id of a cycle, an approval, a party or an item. */
export const id = text(200)
  .min(1)
  .regex(/^\P{Cc}*$/u, 'must hold no control character');

/** An id that is used as a URL path segment, where `.` and `..` have a special meaning. */
export const pathId = id.refine((value) => !/^\.\.?$/.test(value), 'must be more than dots');

/** A date, or a time with any offset. A time is converted to UTC. */
export const time = z
  .union([z.iso.datetime({ offset: true }), z.iso.datetime({ offset: true, precision: -1 }), z.iso.date()], {
    error: 'must be a date, or a time with its offset, such as 2025-03-01T09:30:00Z',
  })
  .refine((value) => value >= '1001' && value < '9999-12-31T', 'must be from the year 1001 to 9999')
  .transform((value) => (value.includes('T') ? timeAt(Date.parse(value)) : value));

/** Accepts a missing value or null, and parses both to null. */
export function orNull<Schema extends z.ZodType>(schema: Schema): z.ZodDefault<z.ZodNullable<Schema>> {
  return schema.nullable().default(null);
}

/** Accepts a missing value or null, and parses both to undefined. */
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
  max: number,
): z.ZodDefault<z.ZodArray<Schema>> {
  return z.array(schema).max(max).default([]);
}

/** A unit in any usual spelling, parsed to its UCUM code. */
export const unit = optional(
  z
    .string()
    .max(100)
    .transform((spelling, context) => {
      const code = ucumCode(spelling);
      if (code !== undefined || spelling.trim() === '') return code;
      context.addIssue({
        code: 'custom',
        message: whyNotAUnit(spelling),
        params: { code: 'unknown_unit' },
      });
      return z.NEVER;
    }),
);

export const finite = z.number({
  error: ({ input }) => (typeof input === 'number' ? 'must be a finite number' : 'must be a number'),
});

export const duration = z.string().regex(DURATION, 'must be an ISO 8601 duration such as P3D or PT4H');

export const sha256 = z.string().regex(/^[\da-f]{64}$/);

/** Marks an enum in a response that later releases may add values to. A client must pass over a value that it does not know. */
export const EXTENSIBLE = { 'x-extensible-enum': true, description: 'Later releases may add values' };
