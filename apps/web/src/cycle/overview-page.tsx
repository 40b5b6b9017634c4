import type { ReactNode } from 'react';
import { Link } from 'wouter';
import type { WaitingParty } from '#contracts';
import { useApiQuery } from '../api/queries.js';
import { cyclePath } from '../ui/links.js';
import { Card, Empty, Loaded, Page } from '../ui/page.js';
import { Table } from '../ui/table.js';
import { RelativeTime, DueDate } from '../ui/time.js';

const WAITING = {
  Approver: ({ party, name }: WaitingParty) => (
    <Link href={`/cycles?${new URLSearchParams({ party })}`}>{name || party}</Link>
  ),
  Turns: ({ turns }: WaitingParty) => turns,
  Overdue: ({ overdue }: WaitingParty) => overdue,
  'First asked': ({ since }: WaitingParty) => <RelativeTime at={since} />,
};

export function OverviewPage(): ReactNode {
  const overview = useApiQuery('getOverview', {}, { refetchInterval: 60_000 });
  return (
    <Page title="Overview" lead="What holds things up.">
      <Loaded from={overview}>
        {({ open, overdue, stalled, waitingFor, unreached, overdueTurns }) => (
          <>
            <div className="figures">
              <Link className="card" href="/cycles?status=not_yet_approved">
                <strong>{open}</strong>Open cycles
              </Link>
              <a className="card" href="#overdue">
                <strong>{overdue}</strong>Overdue turns
              </a>
              <Link className="card" href="/cycles?stalled=true">
                <strong>{stalled}</strong>Stalled: no one can sign
              </Link>
            </div>
            <Card title="Waited for longest">
              {waitingFor.length > 0 ? (
                <Table rows={waitingFor} columns={WAITING} />
              ) : (
                <Empty>No one is waited for.</Empty>
              )}
            </Card>
            <div id="overdue">
              <Card title="Most overdue">
                {overdueTurns.length === 0 ? (
                  <Empty>Nothing is overdue.</Empty>
                ) : (
                  <Table
                    rows={overdueTurns}
                    columns={{
                      Cycle: (turn) => (
                        <Link href={cyclePath(turn.cycleId, turn.approvalId)}>{turn.title}</Link>
                      ),
                      Approver: ({ name }) => name,
                      Due: ({ dueAt }) => <DueDate at={dueAt} />,
                    }}
                  />
                )}
              </Card>
            </div>
            {unreached.length > 0 && (
              <Card
                title="Turns that reach no one"
                actions={<Link href="/settings/users">Link them to users</Link>}
              >
                <Table
                  rows={unreached}
                  columns={{ ...WAITING, Party: ({ party }) => <code>{party}</code> }}
                />
              </Card>
            )}
          </>
        )}
      </Loaded>
    </Page>
  );
}
