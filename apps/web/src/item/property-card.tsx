import type { ReactNode } from 'react';
import { useLocation } from 'wouter';
import type { Coverage } from '#domain';
import { describeValue, isActual, isSpecification } from '#domain/browser';
import { call, type Answer } from '../api/client.js';
import { useRead } from '../api/queries.js';
import { holds, useSession } from '../api/session.js';
import { Badge } from '../ui/badge.js';
import { Ask } from '../ui/dialog.js';
import { Field, LongField, type Entries } from '../ui/form.js';
import { cyclePath } from '../ui/links.js';
import { Card, Loaded } from '../ui/page.js';
import { PEOPLE } from '../ui/people.js';
import { Table } from '../ui/table.js';
import { When } from '../ui/time.js';
import { humane, listIn } from '../ui/text.js';
import { Plot } from './plot.js';

type Property = Answer<'getProperty'>;
const PLOTTED = 500;

export function PropertyCard({ property, coverage }: { property: Property; coverage?: Coverage }): ReactNode {
  const { user } = useSession();
  const { id: propertyId, specification, actual, conformance, values, valueCount } = property;
  const bounds = specification && isSpecification(specification) ? specification : null;
  const unit = (bounds ?? (actual && isActual(actual) ? actual : null))?.unit;
  const plotted = useRead(
    'listValues',
    { params: { propertyId }, query: { order: 'newest', limit: PLOTTED, unit } },
    { refetchInterval: 10_000 },
  );
  const actions = (
    <>
      {specification && <Badge state={conformance} />}
      {coverage && <Badge state={coverage} />}
      {conformance === 'nonconforming' && coverage !== 'covered' && holds(user, 'requester') && (
        <DraftConcession property={property} />
      )}
    </>
  );
  return (
    <Card title={humane(property.property)} actions={actions}>
      <p>
        Latest reading: <strong>{actual ? describeValue(actual) : 'none'}</strong>. Required:{' '}
        <strong>{specification ? describeValue(specification) : 'not stated'}</strong>.
      </p>
      <Loaded from={plotted}>
        {({ items }) => (
          <Plot
            name={humane(property.property)}
            readings={items
              .filter(isActual)
              .filter((one) => one.unit === unit)
              .toReversed()}
            bounds={bounds}
          />
        )}
      </Loaded>
      <details>
        <summary>
          {values.length < valueCount ? `The latest ${values.length} of ${valueCount} values` : 'All values'}
        </summary>
        <Table
          rows={values.toReversed()}
          columns={{
            Value: describeValue,
            Role: ({ role }) => humane(role ?? ''),
            Time: ({ createdAt }) => <When at={createdAt} />,
            By: ({ creator }) => creator,
          }}
        />
      </details>
    </Card>
  );
}

function DraftConcession({ property: { id: propertyId } }: { property: Property }): ReactNode {
  const [, navigate] = useLocation();
  async function draft({ text }: Entries): Promise<void> {
    const concession = {
      effectivity: text('until') ? { from: new Date().toISOString(), to: text('until') } : null,
      conditions: text('condition').trim() ? [{ text: text('condition') }] : [],
    };
    const approvers = listIn(text('approvers')).map((id) => ({ party: { id } }));
    const cycle = await call('draftConcession', {
      params: { propertyId },
      body: { separationOfDuties: true, approvers, justification: text('justification'), concession },
    });
    navigate(cyclePath(cycle.id));
  }
  return (
    <Ask label="Draft a concession" onSubmit={draft}>
      <LongField
        label="Why it is acceptable"
        name="justification"
        required
        hint="The latest reading is attached as evidence."
      />
      <Field label="Approvers, with commas between" name="approvers" list={PEOPLE} required />
      <Field label="Valid until (optional)" name="until" type="date" />
      <Field label="Condition (optional)" name="condition" />
    </Ask>
  );
}
