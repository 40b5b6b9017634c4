import type { ReactNode } from 'react';
import { callApi } from '../api/client.js';
import { usePagedQuery } from '../api/queries.js';
import { ConfirmButton } from '../ui/dialog.js';
import { Card, PagedList } from '../ui/page.js';
import { Table } from '../ui/table.js';
import { Timestamp } from '../ui/time.js';

export function DeadLetters(): ReactNode {
  const letters = usePagedQuery('listDeadLetters', {}, { refetchInterval: 5_000 });
  return (
    <Card title="Messages that could not be understood">
      <PagedList from={letters} empty="Every message has been understood.">
        {(rows) => (
          <Table
            rows={rows}
            columns={{
              Time: ({ at }) => <Timestamp at={at} />,
              Cause: (letter) => (
                <details>
                  <summary>{letter.reason}</summary>
                  <pre>{JSON.stringify(letter, null, 2)}</pre>
                </details>
              ),
              Replayed: ({ replayedAt }) => (replayedAt ? <Timestamp at={replayedAt} /> : 'No'),
              Actions: ({ id }) => (
                <ConfirmButton
                  label="Replay"
                  onSubmit={() => callApi('replayDeadLetter', { params: { letterId: id } })}
                >
                  <p>It goes back on its topic unchanged.</p>
                </ConfirmButton>
              ),
            }}
          />
        )}
      </PagedList>
    </Card>
  );
}
