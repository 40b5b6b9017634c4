import type { UseQueryResult } from '@tanstack/react-query';
import { CircleAlert } from 'lucide-react';
import type { ReactNode } from 'react';
import { ApiError } from '../api/client.js';
import type { PagedQuery } from '../api/queries.js';
import { sentence } from './text.js';

interface Titled {
  readonly title: string;
  readonly actions?: ReactNode;
  readonly children: ReactNode;
}

export function Page({ title, lead, actions, children }: Titled & { lead?: ReactNode }): ReactNode {
  return (
    <>
      <title>{`${title} · Countersign`}</title>
      <header className="page-head">
        <div>
          <h1>{title}</h1>
          {lead && <div className="row quiet">{lead}</div>}
        </div>
        {actions && <div className="row no-print">{actions}</div>}
      </header>
      {children}
    </>
  );
}

export function Card({ title, actions, children }: Titled): ReactNode {
  return (
    <section className="card">
      <header className="spread">
        <h2>{title}</h2>
        {actions && <div className="row no-print">{actions}</div>}
      </header>
      {children}
    </section>
  );
}

export function ErrorMessage({ error }: { error: Pick<Error, 'message'> | null }): ReactNode {
  return (
    error && (
      <p role="alert" className="note bad">
        <CircleAlert aria-hidden size={16} />
        {sentence(error.message)}
      </p>
    )
  );
}

export function Empty({ children }: { children: ReactNode }): ReactNode {
  return <p className="empty">{children}</p>;
}

type QueryState<Data> = Pick<UseQueryResult<Data>, 'data' | 'error'> & { refetch: () => Promise<unknown> };

interface LoadedProps<Data> {
  readonly from: QueryState<Data>;
  /** Hides the previous data after a failed refetch. Set it where users act on the data, as with "may ship". */
  readonly freshOnly?: boolean;
  readonly children: (data: Data) => ReactNode;
}

/**
 * Renders a query's data, loading state or error. After a failed refetch the previous data stays, under a
 * warning, so that no open form is lost.
 */
export function Loaded<Data>({
  from: { data, error, refetch },
  freshOnly,
  children,
}: LoadedProps<Data>): ReactNode {
  const gone = error !== null && (freshOnly === true || (error instanceof ApiError && error.status === 404));
  return (
    <>
      {error && (
        <div className="row">
          <ErrorMessage
            error={
              data === undefined || gone
                ? error
                : { message: `${error.message}. What is shown may be out of date` }
            }
          />
          <button onClick={() => void refetch()}>Try again</button>
        </div>
      )}
      {data === undefined
        ? !error && (
            <p role="status" className="loading">
              Loading…
            </p>
          )
        : !gone && children(data)}
    </>
  );
}

export function PagedList<Item>({
  from,
  empty,
  children,
}: {
  from: PagedQuery<Item>;
  empty: ReactNode;
  children: (items: Item[]) => ReactNode;
}): ReactNode {
  return (
    <Loaded from={from}>
      {(items) => (
        <>
          {items.length === 0 && !from.hasNextPage ? <Empty>{empty}</Empty> : children(items)}
          {from.hasNextPage && (
            <button
              className="more"
              disabled={from.isFetchingNextPage}
              onClick={() => void from.fetchNextPage()}
            >
              Show more
            </button>
          )}
        </>
      )}
    </Loaded>
  );
}
