import type { Role } from './user.schemas.js';

/** True if a user with these roles has `role`. A quality user may do what a requester may, and every admin is a quality user. */
export function hasRole(roles: readonly Role[], role: Role): boolean {
  if (roles.includes(role)) return true;
  return role === 'quality' ? roles.includes('admin') : role === 'requester' && hasRole(roles, 'quality');
}
