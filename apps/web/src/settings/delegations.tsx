import type { ReactNode } from 'react';
import { call } from '../api/client.js';
import { usePages } from '../api/queries.js';
import { useSession } from '../api/session.js';
import { Ask } from '../ui/dialog.js';
import { Field } from '../ui/form.js';
import { Card, Pages } from '../ui/page.js';
import { PEOPLE } from '../ui/people.js';
import { Table } from '../ui/table.js';
import { When } from '../ui/time.js';

export function Delegations(): ReactNode {
  const params = { userId: useSession().user.id };
  const delegations = usePages('listDelegations', { params });
  const adding = (
    <Ask
      label="Delegate"
      onSubmit={({ text }) =>
        call('delegate', {
          params,
          body: { to: text('to'), from: text('from') || undefined, until: text('until') },
        })
      }
    >
      <Field label="To the user" name="to" list={PEOPLE} required hint="The record names both of you." />
      <Field label="From (optional)" name="from" type="date" />
      <Field label="Until" name="until" type="date" required />
    </Ask>
  );
  return (
    <Card title="While you are away" actions={adding}>
      <Pages from={delegations} empty="No one signs in your place.">
        {(rows) => (
          <Table
            rows={rows}
            columns={{
              Delegate: ({ to }) => to,
              From: ({ from }) => <When at={from} />,
              Until: ({ until }) => <When at={until} />,
              Actions: ({ id, to }) => (
                <Ask
                  label="End"
                  title={`End the delegation to ${to}`}
                  onSubmit={() => call('endDelegation', { params: { ...params, delegationId: id } })}
                />
              ),
            }}
          />
        )}
      </Pages>
    </Card>
  );
}
