import { useQuery, type UseQueryResult } from '@tanstack/react-query';
import { createContext, use } from 'react';
import type { Role, Session, User } from '#contracts';
import { callApi, rememberCsrfToken } from './client.js';

type SignedIn = Session & { readonly user: User };
export const SessionContext = createContext<SignedIn | null>(null);

/**
 * Loads the session, first signing in with the token in the URL fragment if there is one. Fragments reach no
 * server log, and the token is removed from the address bar at once.
 */
async function openSession(): Promise<Session> {
  const token = new URLSearchParams(location.hash.slice(1)).get('token');
  if (token) {
    history.replaceState(null, '', location.pathname + location.search);
    await callApi('signInWithToken', { body: { token } }).catch(() =>
      history.replaceState(null, '', '?failed=link'),
    );
  }
  const session = await callApi('getSession');
  rememberCsrfToken(session.csrfToken);
  return session;
}

export function useSessionQuery(): UseQueryResult<Session> {
  return useQuery({ queryKey: ['session'], queryFn: openSession });
}

export function useSession(): SignedIn {
  const session = use(SessionContext);
  if (!session) throw new Error('this page needs a session');
  return session;
}

/** True if the user has the role. An admin has every role, and a quality user may do what a requester may. */
export function hasRole({ roles }: User, role: Role): boolean {
  return (
    roles.includes('admin') || roles.includes(role) || (role === 'requester' && roles.includes('quality'))
  );
}
