import { useState, type ReactNode } from 'react';
import { call } from '../api/client.js';
import { usePages } from '../api/queries.js';
import { Ask, Secret } from '../ui/dialog.js';
import { Choice, Field } from '../ui/form.js';
import { Card, Pages } from '../ui/page.js';
import { Table } from '../ui/table.js';
import { When } from '../ui/time.js';

export function Tokens({ userId }: { userId: string }): ReactNode {
  const tokens = usePages('listTokens', { params: { userId } });
  const [issued, setIssued] = useState('');
  const issuing = (
    <Ask
      label="Issue a token"
      onSubmit={({ text }) =>
        call('createToken', {
          params: { userId },
          body: { name: text('name'), expiresIn: text('expiresIn') || undefined },
        }).then(({ token }) => setIssued(token))
      }
    >
      <Field label="What it is for" name="name" required />
      <Choice
        label="Expires"
        name="expiresIn"
        options={[
          ['P90D', 'In 90 days'],
          ['P365D', 'In a year'],
          ['', 'Never'],
        ]}
      />
    </Ask>
  );
  return (
    <Card title={`Tokens of ${userId}`} actions={issuing}>
      <Secret title="The new token" value={issued} onClose={() => setIssued('')} />
      <Pages from={tokens} empty="No token. The command line and other programs sign in with one.">
        {(rows) => (
          <Table
            rows={rows}
            columns={{
              Name: ({ name }) => name ?? 'Unnamed',
              Issued: ({ createdAt }) => <When at={createdAt} />,
              Expires: ({ expiresAt }) => (expiresAt ? <When at={expiresAt} /> : 'Never'),
              Actions: ({ id, name, revokedAt }) =>
                revokedAt ? (
                  'Revoked'
                ) : (
                  <Ask
                    label="Revoke"
                    title={`Revoke ${name ?? 'this token'}`}
                    onSubmit={() => call('revokeToken', { params: { userId, tokenId: id } })}
                  />
                ),
            }}
          />
        )}
      </Pages>
    </Card>
  );
}
