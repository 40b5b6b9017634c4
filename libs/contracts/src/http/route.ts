import { z } from 'zod';
import { ROLES, type Role } from '../identity/user.schemas.js';

/** One operation of the HTTP API. The gateway's routing, checks and OpenAPI document all come from these. */
export interface Route {
  readonly method: 'GET' | 'POST' | 'PUT' | 'PATCH' | 'DELETE';
  readonly path: string;
  readonly summary: string;
  /** The roles that may call it besides `admin`, or `public` for no sign-in at all. */
  readonly roles: readonly Role[] | 'public';
  readonly query?: z.ZodObject;
  /** `bytes`: the body is a file. */
  readonly body?: z.ZodType | 'bytes';
  readonly status?: number;
  /** A string is the media type of an answer that is not JSON. */
  readonly response?: z.ZodType | string;
}

export const EVERYONE = ROLES;
export const ADMINS: readonly Role[] = [];
export const REQUESTERS: readonly Role[] = ['requester'];

type PathNames<Path> = Path extends `${string}{${infer Name}}${infer Rest}` ? Name | PathNames<Rest> : never;
export type ParamsOf<R extends Route> = Readonly<Record<PathNames<R['path']>, string>>;
export type QueryOf<R extends Route> = R['query'] extends z.ZodType ? z.output<R['query']> : undefined;
export type BodyOf<R extends Route> = R['body'] extends z.ZodType ? z.output<R['body']> : undefined;

export const pageQuery = z.object({
  limit: z.coerce
    .number()
    .int()
    .min(1)
    .transform((limit) => Math.min(limit, 1000))
    .default(100),
  cursor: z.string().max(2000).optional(),
});

export type PageQuery = z.infer<typeof pageQuery>;

export interface Page<Item> {
  readonly items: readonly Item[];
  /** The cursor of the next page, or null. */
  readonly next: string | null;
}

export function pageOf<Item extends z.ZodType>(
  item: Item,
): z.ZodObject<{ items: z.ZodArray<Item>; next: z.ZodNullable<z.ZodString> }> {
  return z.object({ items: z.array(item), next: z.string().nullable() });
}

export const problem = z
  .looseObject({ type: z.string(), title: z.string(), status: z.int(), detail: z.string(), code: z.string() })
  .meta({ id: 'Problem', description: 'RFC 9457 problem details. `code` is stable.' });

export type ProblemDetails = z.infer<typeof problem>;
