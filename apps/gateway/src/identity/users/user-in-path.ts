import type { UserDoc, UserQueries } from '#queries';
import { orNotFound } from '../../http/problem-error.js';
import type { Caller } from '../caller.js';

/** Loads the user named in the path. A caller may name only themselves, unless they are an admin. */
export async function userInPath(
  { params, caller }: { params: { userId: string }; caller: Caller },
  users: UserQueries,
): Promise<UserDoc> {
  caller.checkIsSelfOrAdmin(params.userId);
  return orNotFound(await users.get(params.userId), 'user');
}
