import type { ReactNode } from 'react';
import { useSearchParams } from 'wouter';
import { isPositive, itemLabel } from '#domain/browser';
import { usePagedQuery, useApiQuery } from '../api/queries.js';
import { CycleTable } from '../cycle/cycle-table.js';
import { ExportMenu } from '../cycle/export-menu.js';
import { Badge, toneOf } from '../ui/badge.js';
import { Filters } from '../ui/filters.js';
import { Field } from '../ui/form.js';
import { ItemLinks } from '../ui/links.js';
import { Card, Loaded, Page, PagedList } from '../ui/page.js';
import { Reasons } from '../ui/reasons.js';
import { PropertyCard } from './property-card.js';

const POLLING = { refetchInterval: 5_000 };

export function ItemPage(): ReactNode {
  const { id, version, serial, lot } = Object.fromEntries(useSearchParams()[0]);
  return (
    <Page
      title={id ? itemLabel({ id, version: version ?? null }) : 'Items'}
      lead={!id && 'May it ship? Look it up by its exact number.'}
      actions={id && <ExportMenu route="exportItem" query={{ id, version }} />}
    >
      <Filters submit="Look up">
        <Field label="Part or item number" name="id" defaultValue={id} required />
        <Field label="Version" name="version" defaultValue={version} />
        <Field label="Serial" name="serial" defaultValue={serial} />
        <Field label="Lot" name="lot" defaultValue={lot} />
      </Filters>
      {id ? <Item query={{ id, version, serial, lot }} /> : <Recent />}
    </Page>
  );
}

function Recent(): ReactNode {
  const cycles = usePagedQuery('listCycles');
  return (
    <Card title="In recent cycles">
      <PagedList from={cycles} empty="No cycle names an item yet.">
        {(found) => (
          <div className="columns">
            <ItemLinks
              max={100}
              items={found.flatMap(({ approvals }) => approvals.flatMap(({ items }) => items))}
            />
          </div>
        )}
      </PagedList>
    </Card>
  );
}

function Item({ query }: { query: Partial<Record<'id' | 'version' | 'serial' | 'lot', string>> }): ReactNode {
  const shipping = useApiQuery('getItemStatus', { query }, POLLING);
  const coverageQuery = useApiQuery('getCoverage', { query }, POLLING);
  const cycles = usePagedQuery('listCycles', { query: { item: query.id } }, POLLING);
  const properties = usePagedQuery(
    'listProperties',
    { query: { subject: query.id, version: query.version } },
    POLLING,
  );
  const current = shipping.error ? undefined : shipping.data;
  const hasConcession = cycles.data?.some(({ approvals }) =>
    approvals.some(({ kind }) => kind === 'concession'),
  );
  return (
    <>
      <Loaded from={shipping} freshOnly>
        {({ status, reasons }) => (
          <section className={`card stack verdict ${isPositive(status) ? toneOf(status) : 'bad'}`}>
            <div className="spread">
              <h2>
                {status === 'approved'
                  ? 'May ship'
                  : isPositive(status)
                    ? 'May ship, under a concession'
                    : 'May not ship'}
              </h2>
              <Badge state={status} />
            </div>
            <Reasons reasons={reasons} />
            {status === 'approved_with_concession' && !query.serial && !query.lot && (
              <p className="quiet">
                A concession may be for some units only. Give a serial or a lot to ask about one.
              </p>
            )}
          </section>
        )}
      </Loaded>
      {hasConcession && (
        <Loaded from={coverageQuery} freshOnly>
          {({ coverage, reasons }) => (
            <Card title="Cover by concessions" actions={<Badge state={coverage} />}>
              <Reasons reasons={reasons} />
            </Card>
          )}
        </Loaded>
      )}
      <PagedList from={properties} empty="Nothing has been measured on this item.">
        {(found) =>
          found.map((property) => (
            <PropertyCard
              key={property.id}
              property={property}
              coverage={
                current?.nonconformities.find(({ propertyId }) => propertyId === property.id)?.coverage
              }
            />
          ))
        }
      </PagedList>
      <Card title="Cycles and concessions, of every version">
        <PagedList from={cycles} empty="No cycle names this item.">
          {(found) => <CycleTable cycles={found} />}
        </PagedList>
      </Card>
    </>
  );
}
