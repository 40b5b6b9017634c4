import { z } from 'zod';
import { duration, EXTENSIBLE, id, listOf, optional, text } from '../shared/field.schemas.js';

export const ROLES = ['admin', 'requester', 'approver', 'viewer', 'integration', 'quality'] as const;
export type Role = (typeof ROLES)[number];

/** A user id. It may not contain a colon, so that it cannot collide with the id of a party from a file. */
export const userId = z
  .string()
  .regex(/^[\p{L}\p{N}][\p{L}\p{N}._@+-]{0,99}$/u, 'may hold up to 100 letters, digits and . _ @ + -');

const fields = {
  name: text(200).min(1),
  email: z.email({ pattern: z.regexes.html5Email }).max(254),
  roles: z.array(z.enum(ROLES).meta(EXTENSIBLE)).min(1).max(ROLES.length),
};

export const userRequest = z.strictObject({ id: userId, ...fields, parties: listOf(id, 1000) });
export const userChange = z
  .strictObject({ ...fields, parties: z.array(id).max(1000), active: z.boolean() })
  .partial();

const oidcAccount = z.object({ issuer: z.string(), subject: z.string() });

export const userResponse = z
  .object({
    id: z.string(),
    name: z.string(),
    email: z.string(),
    roles: fields.roles,
    parties: z.array(z.string()),
    active: z.boolean(),
    oidcAccount: oidcAccount.optional().describe('Pinned at the first single sign-on'),
  })
  .meta({ id: 'User' });

export const tokenRequest = z.strictObject({ name: optional(text(200)), expiresIn: optional(duration) });
export const tokenResponse = z
  .object({
    id: z.string(),
    name: z.string().nullable(),
    createdAt: z.string(),
    revokedAt: z.string().nullable(),
    expiresAt: z.string().nullable(),
  })
  .meta({ id: 'Token' });

export type OidcAccount = z.infer<typeof oidcAccount>;
export type User = z.infer<typeof userResponse>;
export type Token = z.infer<typeof tokenResponse>;
