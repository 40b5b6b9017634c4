import { z } from 'zod';
import { text } from '../shared/field.schemas.js';
import { userResponse } from './user.schemas.js';
import { EVERYONE, type Route } from '../http/route.js';
import { USER } from './user.routes.js';

const password = text(1000);
const publicRoute = { roles: 'public' } as const;

const session = z
  .object({
    user: userResponse.nullable(),
    csrfToken: z.string().nullable().describe('Every write on a session sends this as X-CSRF-Token'),
    oidc: z.boolean(),
    hasPassword: z.boolean(),
    exampleUsers: z.array(z.string()).describe('Whom this session may try the local example as'),
  })
  .meta({ id: 'Session' });

export type Session = z.infer<typeof session>;

export const AUTH_ROUTES = {
  getSession: {
    ...publicRoute,
    method: 'GET',
    path: '/auth/session',
    summary: "The web app's session",
    response: session,
  },
  signInWithPassword: {
    ...publicRoute,
    method: 'POST',
    path: '/auth/password',
    summary: 'Sign in with a password',
    body: z.strictObject({ user: text(254), password }),
    response: session,
  },
  signInWithToken: {
    ...publicRoute,
    method: 'POST',
    path: '/auth/token',
    summary: 'Sign in with a token',
    body: z.strictObject({ token: text(500) }),
    response: session,
  },
  tryExampleUser: {
    ...publicRoute,
    method: 'POST',
    path: '/auth/example',
    summary: "From an admin's session, become one of the local example's users",
    body: z.strictObject({ user: text(100) }),
    response: session,
  },
  signOut: {
    ...publicRoute,
    method: 'POST',
    path: '/auth/sign-out',
    summary: 'End the session',
    status: 204,
  },
  startOidc: {
    ...publicRoute,
    method: 'GET',
    path: '/auth/oidc/start',
    summary: 'Go to the OpenID Connect provider',
    query: z.object({ next: text(2000).default('/'), confirm: z.stringbool().default(false) }),
    status: 302,
  },
  finishOidc: {
    ...publicRoute,
    method: 'GET',
    path: '/auth/oidc/callback',
    summary: 'Come back from it',
    status: 302,
  },
  confirmIdentity: {
    method: 'POST',
    path: '/v1/me/confirm',
    summary: 'Prove again who you are, for cycles that demand it. It lasts two minutes',
    roles: EVERYONE,
    body: z.strictObject({ password }),
    status: 204,
  },
  setPassword: {
    method: 'PUT',
    path: `${USER}/password`,
    summary: "Set a password: one's own, giving the current one if there is any, or another's for an admin",
    roles: EVERYONE,
    body: z.strictObject({
      password: password.min(12, 'must have at least 12 characters'),
      current: password.optional(),
    }),
    status: 204,
  },
} as const satisfies Record<string, Route>;
