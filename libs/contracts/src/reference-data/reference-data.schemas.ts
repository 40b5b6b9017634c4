import { z } from 'zod';
import { orNull, text } from '../shared/field.schemas.js';

/**
 * The name of a reference data class. A class outside the standard library is prefixed with its library's
 * URN and a colon.
 */
export const className = text(400)
  .trim()
  .min(1)
  .regex(/^\P{Cc}*$/u, 'must hold no control character');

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
