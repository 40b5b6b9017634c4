import { z } from 'zod';

export const problem = z
  .looseObject({ type: z.string(), title: z.string(), status: z.int(), detail: z.string(), code: z.string() })
  .meta({ id: 'Problem', description: 'RFC 9457 problem details. `code` is stable.' });

export type ProblemDetails = z.infer<typeof problem>;
