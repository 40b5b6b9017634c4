import { z } from 'zod';
import { ROLES, type Role } from '../identity/user.schemas.js';

/**
 * One operation of the HTTP API. The gateway's routing, validation and OpenAPI document are built from
 * routes.
 */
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
  /** The schema of a JSON response, or the media type of any other response. */
  readonly response?: z.ZodType | string;
}

export const EVERYONE = ROLES;
export const ADMINS: readonly Role[] = [];
export const REQUESTERS: readonly Role[] = ['requester'];

type PathNames<Path> = Path extends `${string}{${infer Name}}${infer Rest}` ? Name | PathNames<Rest> : never;
export type ParamsOf<R extends Route> = Readonly<Record<PathNames<R['path']>, string>>;
export type QueryOf<R extends Route> = R['query'] extends z.ZodType ? z.output<R['query']> : undefined;
export type BodyOf<R extends Route> = R['body'] extends z.ZodType ? z.output<R['body']> : undefined;
