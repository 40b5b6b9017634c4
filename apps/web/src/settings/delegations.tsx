import type { ReactNode } from 'react';
import { callApi } from '../api/client.js';
import { usePagedQuery } from '../api/queries.js';
import { useSession } from '../api/session.js';
import { ConfirmButton } from '../ui/dialog.js';
import { Field } from '../ui/form.js';
import { Card, PagedList } from '../ui/page.js';
import { PEOPLE_LIST_ID } from '../ui/people.js';
import { Table } from '../ui/table.js';
import { Timestamp } from '../ui/time.js';

export function Delegations(): ReactNode {
  const params = { userId: useSession().user.id };
  const delegations = usePagedQuery('listDelegations', { params });
  const adding = (
    <ConfirmButton
      label="Delegate"
      onSubmit={({ text }) =>
        callApi('delegate', {
          params,
          body: { to: text('to'), from: text('from') || undefined, until: text('until') },
        })
      }
    >
      <Field
        label="To the user"
        name="to"
        list={PEOPLE_LIST_ID}
        required
        hint="The record names both of you."
      />
      <Field label="From (optional)" name="from" type="date" />
      <Field label="Until" name="until" type="date" required />
    </ConfirmButton>
  );
  return (
    <Card title="While you are away" actions={adding}>
      <PagedList from={delegations} empty="No one signs in your place.">
        {(rows) => (
          <Table
            rows={rows}
            columns={{
              Delegate: ({ to }) => to,
              From: ({ from }) => <Timestamp at={from} />,
              Until: ({ until }) => <Timestamp at={until} />,
              Actions: ({ id, to }) => (
                <ConfirmButton
                  label="End"
                  title={`End the delegation to ${to}`}
                  onSubmit={() => callApi('endDelegation', { params: { ...params, delegationId: id } })}
                />
              ),
            }}
          />
        )}
      </PagedList>
    </Card>
  );
}
