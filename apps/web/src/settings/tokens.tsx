import { useState, type ReactNode } from 'react';
import { callApi } from '../api/client.js';
import { usePagedQuery } from '../api/queries.js';
import { ConfirmButton, SecretDialog } from '../ui/dialog.js';
import { SelectField, Field } from '../ui/form.js';
import { Card, PagedList } from '../ui/page.js';
import { Table } from '../ui/table.js';
import { Timestamp } from '../ui/time.js';

export function Tokens({ userId }: { userId: string }): ReactNode {
  const tokens = usePagedQuery('listTokens', { params: { userId } });
  const [issued, setIssued] = useState('');
  const issuing = (
    <ConfirmButton
      label="Issue a token"
      onSubmit={({ text }) =>
        callApi('createToken', {
          params: { userId },
          body: { name: text('name'), expiresIn: text('expiresIn') || undefined },
        }).then(({ token }) => setIssued(token))
      }
    >
      <Field label="What it is for" name="name" required />
      <SelectField
        label="Expires"
        name="expiresIn"
        options={[
          ['P90D', 'In 90 days'],
          ['P365D', 'In a year'],
          ['', 'Never'],
        ]}
      />
    </ConfirmButton>
  );
  return (
    <Card title={`Tokens of ${userId}`} actions={issuing}>
      <SecretDialog title="The new token" value={issued} onClose={() => setIssued('')} />
      <PagedList from={tokens} empty="No token. The command line and other programs sign in with one.">
        {(rows) => (
          <Table
            rows={rows}
            columns={{
              Name: ({ name }) => name ?? 'Unnamed',
              Issued: ({ createdAt }) => <Timestamp at={createdAt} />,
              Expires: ({ expiresAt }) => (expiresAt ? <Timestamp at={expiresAt} /> : 'Never'),
              Actions: ({ id, name, revokedAt }) =>
                revokedAt ? (
                  'Revoked'
                ) : (
                  <ConfirmButton
                    label="Revoke"
                    title={`Revoke ${name ?? 'this token'}`}
                    onSubmit={() => callApi('revokeToken', { params: { userId, tokenId: id } })}
                  />
                ),
            }}
          />
        )}
      </PagedList>
    </Card>
  );
}
