import { z } from 'zod';
import { CHANNELS, type Actor } from '#domain';

/** A CloudEvent's `type`, with the schema of its data. */
export interface MessageType<Data> {
  readonly type: string;
  readonly data: z.ZodType<Data>;
}

export type DataOf<Type> = Type extends MessageType<infer Data> ? Data : never;

export function messageType<Data>(name: string, data: z.ZodType<Data>): MessageType<Data> {
  return { type: `countersign.${name}`, data };
}

/** Who sent an internal command. */
export const actor = z.object({
  channel: z.enum(CHANNELS),
  id: z.string(),
  name: z.string(),
  isUser: z.boolean(),
  isAdmin: z.boolean().optional(),
  isQuality: z.boolean().optional(),
  justAuthenticated: z.boolean().optional(),
}) satisfies z.ZodType<Actor>;

/**
 * A schema that checks only for an object with the given field. Data in internal messages was validated
 * when it entered the system.
 */
export function trusted<Data>(field: keyof Data & string): z.ZodType<Data> {
  return z.custom<Data>((value) => typeof value === 'object' && value !== null && field in value);
}
