import { useQuery, type UseQueryResult } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import { Link } from 'wouter';
import type { Item } from '#domain';
import { distinctItems, isPositive, itemLabel } from '#domain/browser';
import { callApi, type Cycle, type ResponseOf } from '../api/client.js';
import { verdictText } from '../item/verdict.js';
import { Badge, MayShipContext } from '../ui/badge.js';
import { itemPath } from '../ui/links.js';
import { Card, Loaded } from '../ui/page.js';
import { Reasons } from '../ui/reasons.js';
import { pluralize } from '../ui/text.js';
import { reasonsAgainst } from './file-notes.js';

/** The most items of a cycle for which a page asks whether they may ship. */
const MAX_ITEMS = 10;

interface Verdicts {
  readonly query: UseQueryResult<({ item: Item } & ResponseOf<'getItemStatus'>)[]>;
  readonly itemCount: number;
  /** True only if the cycle counts, and each of its items is known to be free to ship. */
  readonly mayShip: boolean;
}

export function useItemVerdicts(cycle: Cycle): Verdicts {
  const items = distinctItems(
    cycle.approvals.flatMap(({ items, concession }) => [...items, ...(concession?.restrictedItems ?? [])]),
  );
  const query = useQuery({
    queryKey: ['verdicts', cycle.id, cycle.version],
    queryFn: () =>
      Promise.all(
        items.slice(0, MAX_ITEMS).map(async (item) => ({
          item,
          ...(await callApi('getItemStatus', { query: { id: item.id, version: item.version } })),
        })),
      ),
    refetchInterval: 5_000,
  });
  const counts =
    !cycle.superseded &&
    !cycle.fileDoubts &&
    cycle.approvals.every(
      ({ concession, boilerplate }) => !boilerplate && (!concession || concession.coverage === 'covered'),
    );
  const shipping = query.isSuccess ? query.data.filter(({ status }) => isPositive(status)).length : 0;
  return { query, itemCount: items.length, mayShip: counts && items.length > 0 && shipping === items.length };
}

/** The answer for each of a cycle's items, with what stops it besides the cycle's own reasons. */
export function ItemVerdicts({
  cycle,
  verdicts: { query, itemCount },
}: {
  cycle: Cycle;
  verdicts: Verdicts;
}): ReactNode {
  if (itemCount === 0) return null;
  const own = new Set(reasonsAgainst(cycle).map(({ message }) => message));
  return (
    <Card title="May its items ship?">
      <Loaded from={query} freshOnly>
        {(answers) => (
          <ul className="lines">
            {answers.map(({ item, status, reasons, warnings }, at) => (
              <li key={at} className="stack">
                <div className="row">
                  <Link href={itemPath(item)}>{itemLabel(item)}</Link>
                  <MayShipContext value={isPositive(status)}>
                    <Badge state={isPositive(status) ? status : 'stopped_item'}>{verdictText(status)}</Badge>
                  </MayShipContext>
                  {warnings.length > 0 && (
                    <Badge state="needs_review">{pluralize(warnings.length, 'warning')}</Badge>
                  )}
                </div>
                <Reasons
                  reasons={reasons.filter(
                    ({ cycleId, message }) => cycleId !== cycle.id || !own.has(message),
                  )}
                />
              </li>
            ))}
          </ul>
        )}
      </Loaded>
      {itemCount > MAX_ITEMS && (
        <p className="note warn">
          Not checked here: {pluralize(itemCount - MAX_ITEMS, 'more item')}. Look each one up before it ships.
        </p>
      )}
    </Card>
  );
}
