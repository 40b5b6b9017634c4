import { z } from 'zod';
import { pageOf, pageQuery } from '../http/page.schemas.js';
import { ADMINS, EVERYONE, REQUESTERS, type Route } from '../http/route.js';
import { tokenRequest, tokenResponse, userChange, userRequest, userResponse } from './user.schemas.js';

export const USER = '/v1/users/{userId}';

export const USER_ROUTES = {
  getMe: { method: 'GET', path: '/v1/me', summary: 'The caller', roles: EVERYONE, response: userResponse },
  listPeople: {
    method: 'GET',
    path: '/v1/people',
    summary: 'The names of active users, to pick approvers from',
    roles: REQUESTERS,
    query: pageQuery,
    response: pageOf(z.object({ id: z.string(), name: z.string() })),
  },
  createUser: {
    method: 'POST',
    path: '/v1/users',
    summary: 'Add a user',
    roles: ADMINS,
    body: userRequest,
    status: 201,
    response: userResponse,
  },
  listUsers: {
    method: 'GET',
    path: '/v1/users',
    summary: 'List users',
    roles: ADMINS,
    query: pageQuery,
    response: pageOf(userResponse),
  },
  getUser: { method: 'GET', path: USER, summary: 'Read a user', roles: ADMINS, response: userResponse },
  changeUser: {
    method: 'PATCH',
    path: USER,
    summary: "Change a user's name, mail, roles or parties, or switch them off",
    roles: ADMINS,
    body: userChange,
    response: userResponse,
  },
  unpinOidcAccount: {
    method: 'DELETE',
    path: `${USER}/oidc-account`,
    summary:
      "Unpin a user's single sign-on account, so that the next sign-in with their mail address pins a new one",
    roles: ADMINS,
    response: userResponse,
  },
  createToken: {
    method: 'POST',
    path: `${USER}/tokens`,
    summary: "Issue a token, shown once: one's own, or anyone's for an admin",
    roles: EVERYONE,
    body: tokenRequest,
    status: 201,
    response: tokenResponse.extend({ token: z.string() }),
  },
  listTokens: {
    method: 'GET',
    path: `${USER}/tokens`,
    summary: "List a user's tokens",
    roles: EVERYONE,
    query: pageQuery,
    response: pageOf(tokenResponse),
  },
  revokeToken: {
    method: 'DELETE',
    path: `${USER}/tokens/{tokenId}`,
    summary: 'Revoke a token',
    roles: EVERYONE,
    response: tokenResponse,
  },
} as const satisfies Record<string, Route>;
