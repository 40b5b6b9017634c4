import {
  MutationCache,
  QueryCache,
  QueryClient,
  useInfiniteQuery,
  useQuery,
  type UseInfiniteQueryResult,
  type UseQueryResult,
} from '@tanstack/react-query';
import type { Page, RouteName } from '#contracts';
import { call, Refused, type Answer, type Request } from './client.js';

export const queries: QueryClient = new QueryClient({
  defaultOptions: {
    queries: {
      // A page that is opened again starts empty, never with a status from before.
      gcTime: 0,
      retry: (failures, error) =>
        failures < 2 && !(error instanceof Refused && error.status >= 400 && error.status < 500),
      networkMode: 'always',
    },
    // A signature must not wait for the network and go out later, unseen.
    mutations: { networkMode: 'always' },
  },
  queryCache: new QueryCache({
    onError: (error) => {
      if (error instanceof Refused && error.status === 401)
        void queries.invalidateQueries({ queryKey: ['session'] });
    },
  }),
  mutationCache: new MutationCache({ onSettled: () => void queries.invalidateQueries() }),
});

interface Options {
  readonly enabled?: boolean;
  /** Milliseconds. */
  readonly refetchInterval?: number | false;
}

export function useRead<Name extends RouteName>(
  name: Name,
  request: Request<Name> = {},
  options: Options = {},
): UseQueryResult<Answer<Name>> {
  return useQuery({ queryKey: [name, request], queryFn: () => call(name, request), ...options });
}

export type Row<Name extends RouteName> = Answer<Name> extends Page<infer Item> ? Item : never;
export type Paged<Item> = UseInfiniteQueryResult<Item[]>;

export function usePages<Name extends RouteName>(
  name: Name,
  request: Request<Name> = {},
  options: Options = {},
): Paged<Row<Name>> {
  return useInfiniteQuery({
    queryKey: [name, 'pages', request],
    initialPageParam: '',
    queryFn: ({ pageParam }) =>
      call(name, { ...request, query: { limit: 50, ...request.query, cursor: pageParam } }) as Promise<
        Page<Row<Name>>
      >,
    getNextPageParam: ({ next }) => next,
    select: ({ pages }) => pages.flatMap(({ items }) => items),
    ...options,
  });
}
