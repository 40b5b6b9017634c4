import type { ReactNode } from 'react';
import { call } from '../api/client.js';
import { usePages } from '../api/queries.js';
import { Ask } from '../ui/dialog.js';
import { Card, Pages } from '../ui/page.js';
import { Table } from '../ui/table.js';
import { When } from '../ui/time.js';

export function DeadLetters(): ReactNode {
  const letters = usePages('listDeadLetters', {}, { refetchInterval: 5_000 });
  return (
    <Card title="Messages that could not be understood">
      <Pages from={letters} empty="Every message has been understood.">
        {(rows) => (
          <Table
            rows={rows}
            columns={{
              Time: ({ at }) => <When at={at} />,
              Cause: (letter) => (
                <details>
                  <summary>{letter.reason}</summary>
                  <pre>{JSON.stringify(letter, null, 2)}</pre>
                </details>
              ),
              Replayed: ({ replayedAt }) => (replayedAt ? <When at={replayedAt} /> : 'No'),
              Actions: ({ id }) => (
                <Ask label="Replay" onSubmit={() => call('replayDeadLetter', { params: { letterId: id } })}>
                  <p>It goes back on its topic unchanged.</p>
                </Ask>
              ),
            }}
          />
        )}
      </Pages>
    </Card>
  );
}
