import type { ReactNode } from 'react';
import { useSearchParams } from 'wouter';
import { STATUSES } from '#domain/browser';
import { usePages } from '../api/queries.js';
import { Filters } from '../ui/filters.js';
import { Choice, Field, Tick } from '../ui/form.js';
import { Page, Pages } from '../ui/page.js';
import { humane } from '../ui/text.js';
import { CycleTable } from './cycle-table.js';

export function SearchPage(): ReactNode {
  const query = Object.fromEntries(useSearchParams()[0]);
  const cycles = usePages('listCycles', { query });
  return (
    <Page
      title="Cycles"
      lead={query.party ? `With the approver ${query.party}, newest first.` : 'Newest first.'}
    >
      <Filters submit="Search">
        <Field label="Part, person or title" name="q" type="search" defaultValue={query.q} />
        <Choice
          label="Status"
          name="status"
          defaultValue={query.status}
          options={[['', 'Any'], ...STATUSES.map((status) => [status, humane(status)] as const)]}
        />
        <Field label="Started from" name="from" type="date" defaultValue={query.from} />
        <Field label="Started until" name="to" type="date" defaultValue={query.to} />
        <Tick label="Stalled only" name="stalled" value="true" defaultChecked={query.stalled === 'true'} />
      </Filters>
      <Pages from={cycles} empty="No cycle matches. Try fewer words, or the start of a part number.">
        {(found) => (
          <div className="card">
            <CycleTable cycles={found} />
          </div>
        )}
      </Pages>
    </Page>
  );
}
