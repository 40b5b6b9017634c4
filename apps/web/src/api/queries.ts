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
import { callApi, ApiError, type ResponseOf, type ApiRequest } from './client.js';

export const queryClient: QueryClient = new QueryClient({
  defaultOptions: {
    queries: {
      // Nothing is cached between visits, so a reopened page never shows an outdated status.
      gcTime: 0,
      retry: (failures, error) =>
        failures < 2 && !(error instanceof ApiError && error.status >= 400 && error.status < 500),
      networkMode: 'always',
    },
    // Mutations fail when offline. A queued signature would be sent later without the user seeing it.
    mutations: { networkMode: 'always' },
  },
  queryCache: new QueryCache({
    onError: (error) => {
      if (error instanceof ApiError && error.status === 401)
        void queryClient.invalidateQueries({ queryKey: ['session'] });
    },
  }),
  mutationCache: new MutationCache({ onSettled: () => void queryClient.invalidateQueries() }),
});

interface Options {
  readonly enabled?: boolean;
  /** Milliseconds. */
  readonly refetchInterval?: number | false;
}

export function useApiQuery<Name extends RouteName>(
  name: Name,
  request: ApiRequest<Name> = {},
  options: Options = {},
): UseQueryResult<ResponseOf<Name>> {
  return useQuery({ queryKey: [name, request], queryFn: () => callApi(name, request), ...options });
}

export type Row<Name extends RouteName> = ResponseOf<Name> extends Page<infer Item> ? Item : never;
export type PagedQuery<Item> = UseInfiniteQueryResult<Item[]>;

export function usePagedQuery<Name extends RouteName>(
  name: Name,
  request: ApiRequest<Name> = {},
  options: Options = {},
): PagedQuery<Row<Name>> {
  return useInfiniteQuery({
    queryKey: [name, 'pages', request],
    initialPageParam: '',
    queryFn: ({ pageParam }) =>
      callApi(name, { ...request, query: { limit: 50, ...request.query, cursor: pageParam } }) as Promise<
        Page<Row<Name>>
      >,
    getNextPageParam: ({ next }) => next,
    select: ({ pages }) => pages.flatMap(({ items }) => items),
    ...options,
  });
}
