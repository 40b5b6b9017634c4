import type { ReactNode } from 'react';
import { useSearchParams } from 'wouter';
import { STATUSES } from '#domain/browser';
import { usePagedQuery } from '../api/queries.js';
import { Filters } from '../ui/filters.js';
import { SelectField, Field, Checkbox } from '../ui/form.js';
import { Page, PagedList } from '../ui/page.js';
import { humanize } from '../ui/text.js';
import { CycleTable } from './cycle-table.js';

export function SearchPage(): ReactNode {
  const query = Object.fromEntries(useSearchParams()[0]);
  const cycles = usePagedQuery('listCycles', { query });
  return (
    <Page
      title="Cycles"
      lead={query.party ? `With the approver ${query.party}, newest first.` : 'Newest first.'}
    >
      <Filters submit="Search">
        <Field label="Part, person or title" name="q" type="search" defaultValue={query.q} />
        <SelectField
          label="Status"
          name="status"
          defaultValue={query.status}
          options={[['', 'Any'], ...STATUSES.map((status) => [status, humanize(status)] as const)]}
        />
        <Field label="Started from" name="from" type="date" defaultValue={query.from} />
        <Field label="Started until" name="to" type="date" defaultValue={query.to} />
        <Checkbox
          label="Stalled only"
          name="stalled"
          value="true"
          defaultChecked={query.stalled === 'true'}
        />
      </Filters>
      <PagedList from={cycles} empty="No cycle matches. Try fewer words, or the start of a part number.">
        {(found) => (
          <div className="card">
            <CycleTable cycles={found} />
          </div>
        )}
      </PagedList>
    </Page>
  );
}
