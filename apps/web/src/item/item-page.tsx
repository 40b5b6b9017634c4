import type { ReactNode } from 'react';
import { useSearchParams } from 'wouter';
import { isPositive, itemLabel } from '#domain/browser';
import { usePagedQuery, useApiQuery } from '../api/queries.js';
import { CycleTable } from '../cycle/cycle-table.js';
import { ExportMenu } from '../cycle/export-menu.js';
import { Badge, MayShipContext } from '../ui/badge.js';
import { Filters } from '../ui/filters.js';
import { Field } from '../ui/form.js';
import { ItemLinks } from '../ui/links.js';
import { Card, Loaded, Page, PagedList } from '../ui/page.js';
import { Reasons } from '../ui/reasons.js';
import { Holds, PlaceHoldButton } from './holds.js';
import { PropertyCard } from './property-card.js';
import { Verdict } from './verdict.js';

const POLLING = { refetchInterval: 5_000 };

export function ItemPage(): ReactNode {
  const { id, version, serial, lot } = Object.fromEntries(useSearchParams()[0]);
  return (
    <Page
      title={id ? itemLabel({ id, version: version ?? null }) : 'Items'}
      lead={!id && 'May it ship? Look it up by its exact number.'}
      actions={
        id && (
          <>
            <PlaceHoldButton item={{ id, version: version ?? null }} />
            <ExportMenu route="exportItem" query={{ id, version }} />
          </>
        )
      }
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

function Item({
  query,
}: {
  query: { id: string; version?: string; serial?: string; lot?: string };
}): ReactNode {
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
        {(answer) => <Verdict answer={answer} forOneUnit={Boolean(query.serial ?? query.lot)} />}
      </Loaded>
      <Holds item={{ id: query.id, version: query.version ?? null }} />
      <MayShipContext value={current !== undefined && isPositive(current.status)}>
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
      </MayShipContext>
      <Card title="Cycles and concessions, of every version">
        <PagedList from={cycles} empty="No cycle names this item.">
          {(found) => <CycleTable cycles={found} />}
        </PagedList>
      </Card>
    </>
  );
}
