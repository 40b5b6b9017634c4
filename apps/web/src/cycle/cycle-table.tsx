import type { ReactNode } from 'react';
import { Link } from 'wouter';
import type { Cycle } from '../api/client.js';
import { Badge } from '../ui/badge.js';
import { cyclePath, ItemLinks } from '../ui/links.js';
import { Table } from '../ui/table.js';
import { RelativeTime } from '../ui/time.js';

export const isPlaceholderCycle = ({ approvals }: Cycle): boolean =>
  approvals.every(({ boilerplate }) => boilerplate);

export const awaitsAcceptance = ({ fileDoubts = [] }: Cycle): boolean =>
  fileDoubts.some(({ code }) => code === 'not_accepted');

export function CycleBadges({ cycle }: { cycle: Cycle }): ReactNode {
  return (
    <span className="row">
      <Badge state={isPlaceholderCycle(cycle) ? 'boilerplate' : cycle.status} />
      {cycle.stalled && !isPlaceholderCycle(cycle) && <Badge state="stalled" />}
      {cycle.superseded && <Badge state="superseded" />}
      {awaitsAcceptance(cycle) && <Badge state="not_accepted" />}
      {cycle.restricted && <Badge state="restricted" />}
    </span>
  );
}

function waitedFor({ approvals }: Cycle): string {
  const turns = approvals.flatMap(({ approvers }) => approvers.filter(({ turn }) => turn));
  const names = [...new Set(turns.map(({ party }) => party.name))];
  return names.slice(0, 3).join(', ') + (names.length > 3 ? ' and others' : '');
}

export function CycleTable({ cycles }: { cycles: readonly Cycle[] }): ReactNode {
  return (
    <>
      <Table
        rows={cycles}
        columns={{
          Cycle: (cycle) => (
            <Link className={isPlaceholderCycle(cycle) ? 'quiet' : 'title'} href={cyclePath(cycle.id)}>
              {cycle.title}
            </Link>
          ),
          Items: ({ approvals }) => <ItemLinks items={approvals.flatMap(({ items }) => items)} max={2} />,
          Status: (cycle) => <CycleBadges cycle={cycle} />,
          'Waiting for': waitedFor,
          Started: ({ createdAt }) => createdAt && <RelativeTime at={createdAt} />,
        }}
      />
      <p className="small quiet">
        A status here is the cycle&apos;s own. Only an item&apos;s page says whether the item can be shipped.
      </p>
    </>
  );
}
