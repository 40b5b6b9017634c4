import type { UseQueryResult } from '@tanstack/react-query';
import { CircleAlert } from 'lucide-react';
import type { ReactNode } from 'react';
import type { Paged } from '../api/queries.js';
import { sentence } from './words.js';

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

export function Failure({ error }: { error: Pick<Error, 'message'> | null }): ReactNode {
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

type Reading<Data> = Pick<UseQueryResult<Data>, 'data' | 'error'> & { refetch: () => Promise<unknown> };

/** After a failed read it shows the failure in place of the old answer, which may no longer be true. */
export function Loaded<Data>({
  from,
  children,
}: {
  from: Reading<Data>;
  children: (data: Data) => ReactNode;
}): ReactNode {
  if (from.error)
    return (
      <div className="stack">
        <Failure error={from.error} />
        <div>
          <button onClick={() => void from.refetch()}>Try again</button>
        </div>
      </div>
    );
  return from.data === undefined ? (
    <p role="status" className="loading">
      Loading…
    </p>
  ) : (
    children(from.data)
  );
}

export function Pages<Item>({
  from,
  empty,
  children,
}: {
  from: Paged<Item>;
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
