import type { ReactNode } from 'react';
import { useLocation } from 'wouter';
import type { Coverage } from '#domain';
import { describeValue, isActual, isSpecification } from '#domain/browser';
import { callApi, type ResponseOf } from '../api/client.js';
import { useApiQuery } from '../api/queries.js';
import { hasRole, useSession } from '../api/session.js';
import { Badge } from '../ui/badge.js';
import { ConfirmButton } from '../ui/dialog.js';
import { Field, TextAreaField, type FormValues } from '../ui/form.js';
import { cyclePath } from '../ui/links.js';
import { Card, Loaded } from '../ui/page.js';
import { PEOPLE_LIST_ID } from '../ui/people.js';
import { Table } from '../ui/table.js';
import { Timestamp } from '../ui/time.js';
import { humanize, splitList } from '../ui/text.js';
import { Plot } from './plot.js';

type Property = ResponseOf<'getProperty'>;
const MAX_PLOTTED = 500;

export function PropertyCard({ property, coverage }: { property: Property; coverage?: Coverage }): ReactNode {
  const { user } = useSession();
  const { id: propertyId, specification, actual, conformance, values, valueCount } = property;
  const bounds = specification && isSpecification(specification) ? specification : null;
  const unit = (bounds ?? (actual && isActual(actual) ? actual : null))?.unit;
  const plotted = useApiQuery(
    'listValues',
    { params: { propertyId }, query: { order: 'newest', limit: MAX_PLOTTED, unit } },
    { refetchInterval: 10_000 },
  );
  const actions = (
    <>
      {specification && <Badge state={conformance} />}
      {coverage && <Badge state={coverage} />}
      {conformance === 'nonconforming' && coverage !== 'covered' && hasRole(user, 'requester') && (
        <DraftConcession property={property} />
      )}
    </>
  );
  return (
    <Card title={humanize(property.property)} actions={actions}>
      <p>
        Latest reading: <strong>{actual ? describeValue(actual) : 'none'}</strong>. Required:{' '}
        <strong>{specification ? describeValue(specification) : 'not stated'}</strong>.
      </p>
      {specification && conformance !== 'conforming' && <p>{property.message}.</p>}
      <Loaded from={plotted}>
        {({ items }) => (
          <Plot
            name={humanize(property.property)}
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
            Role: ({ role }) => humanize(role ?? ''),
            Time: ({ createdAt }) => <Timestamp at={createdAt} />,
            By: ({ creator }) => creator,
          }}
        />
      </details>
    </Card>
  );
}

function DraftConcession({ property: { id: propertyId } }: { property: Property }): ReactNode {
  const [, navigate] = useLocation();
  async function draft({ text }: FormValues): Promise<void> {
    const concession = {
      effectivity: text('until') ? { from: new Date().toISOString(), to: text('until') } : null,
      conditions: text('condition').trim() ? [{ text: text('condition') }] : [],
    };
    const approvers = splitList(text('approvers')).map((id) => ({ party: { id } }));
    const cycle = await callApi('draftConcession', {
      params: { propertyId },
      body: { separationOfDuties: true, approvers, justification: text('justification'), concession },
    });
    navigate(cyclePath(cycle.id));
  }
  return (
    <ConfirmButton label="Draft a concession" onSubmit={draft}>
      <TextAreaField
        label="Why it is acceptable"
        name="justification"
        required
        hint="The failing readings are attached as evidence."
      />
      <Field label="Approvers, with commas between" name="approvers" list={PEOPLE_LIST_ID} required />
      <Field label="Valid until (optional)" name="until" type="date" />
      <Field label="Condition (optional)" name="condition" />
    </ConfirmButton>
  );
}
