import type { ReactNode } from 'react';
import { useRead } from '../api/queries.js';
import { holds, useSession } from '../api/session.js';
import type { Options } from './form.js';

export const PEOPLE = 'people';

export function usePeople(): Options {
  const enabled = holds(useSession().user, 'requester');
  const { data } = useRead('listPeople', { query: { limit: 1000 } }, { enabled });
  return data?.items.map(({ id, name }) => [id, name]) ?? [];
}

/** Suggestions for every field with `list={PEOPLE}`. */
export function PeopleList(): ReactNode {
  return (
    <datalist id={PEOPLE}>
      {usePeople().map(([id, name]) => (
        <option key={id} value={id}>
          {name}
        </option>
      ))}
    </datalist>
  );
}
