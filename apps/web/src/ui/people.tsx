import type { ReactNode } from 'react';
import { useApiQuery } from '../api/queries.js';
import { hasRole, useSession } from '../api/session.js';
import type { Options } from './form.js';

export const PEOPLE_LIST_ID = 'people';

export function usePeople(): Options {
  const enabled = hasRole(useSession().user, 'requester');
  const { data } = useApiQuery('listPeople', { query: { limit: 1000 } }, { enabled });
  return data?.items.map(({ id, name }) => [id, name]) ?? [];
}

/** Suggestions for every field with `list={PEOPLE}`. */
export function PeopleList(): ReactNode {
  return (
    <datalist id={PEOPLE_LIST_ID}>
      {usePeople().map(([id, name]) => (
        <option key={id} value={id}>
          {name}
        </option>
      ))}
    </datalist>
  );
}
