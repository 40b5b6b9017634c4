import { Printer } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import { Link, useSearchParams } from 'wouter';
import { isPositive, itemsInQuestion } from '#domain/browser';
import type { Approval, Cycle } from '../api/client.js';
import { useApiQuery } from '../api/queries.js';
import { hasRole, useSession } from '../api/session.js';
import { SignButtons } from '../inbox/signing.js';
import { useInbox } from '../inbox/turns.js';
import { cyclePath, ItemLinks } from '../ui/links.js';
import { Card, Loaded, Page } from '../ui/page.js';
import { Reasons } from '../ui/reasons.js';
import { DueDate } from '../ui/time.js';
import { nameOf } from '../ui/text.js';
import { ApprovalCard } from './approval-card.js';
import { CycleBadges, isPlaceholderCycle } from './cycle-table.js';
import { ExportMenu } from './export-menu.js';
import { Graph } from './graph.js';
import { History } from './history.js';
import { MayShipContext } from '../ui/badge.js';
import { CycleActions } from './cycle-actions.js';
import { FileNotes, reasonsAgainst } from './file-notes.js';
import { ItemVerdicts, useItemVerdicts } from './item-verdicts.js';

export function CyclePage({ cycleId }: { cycleId: string }): ReactNode {
  const cycle = useApiQuery('getCycle', { params: { cycleId } }, { refetchInterval: 5_000 });
  return <Loaded from={cycle}>{(data) => <CycleDetails cycle={data} />}</Loaded>;
}

function CycleDetails({ cycle }: { cycle: Cycle }): ReactNode {
  const [search, setSearch] = useSearchParams();
  const { user } = useSession();
  const delegated = useInbox().data?.map(({ party }) => party.id) ?? [];
  const mine = new Set(hasRole(user, 'approver') ? [user.id, ...user.parties, ...delegated] : []);
  const turns = cycle.approvals.flatMap((approval) =>
    approval.approvers
      .filter(({ turn, party }) => turn && mine.has(party.id))
      .map(({ party }) => ({ approval, party })),
  );
  // The default selection is fixed on mount, so that the card does not change when someone else signs.
  const [firstId] = useState(turns[0]?.approval.id ?? cycle.reasons[0]?.approvalId);
  const selected =
    cycle.approvals.find(({ id }) => id === (search.get('approval') ?? firstId)) ?? cycle.approvals[0];
  const turn = turns.find(({ approval }) => approval === selected) ?? turns[0];
  const verdicts = useItemVerdicts(cycle);
  const reasons = reasonsAgainst(cycle);
  return (
    <MayShipContext value={verdicts.mayShip}>
      <Page
        title={cycle.title}
        lead={
          <>
            <CycleBadges cycle={cycle} />
            <ItemLinks items={cycle.approvals.flatMap(({ items }) => items)} max={3} />
          </>
        }
        actions={
          <>
            <CycleActions cycle={cycle} />
            <Link className="button" href={`${cyclePath(cycle.id)}/record`}>
              <Printer aria-hidden size={16} />
              Record
            </Link>
            <ExportMenu route="exportCycle" params={{ cycleId: cycle.id }} />
          </>
        }
      >
        {turn && <YourTurn cycle={cycle} {...turn} />}
        {isPlaceholderCycle(cycle) && (
          <p className="note plain">
            The program that wrote the file put this in. No one signed it, and it releases nothing.
          </p>
        )}
        <FileNotes cycle={cycle} />
        {reasons.length > 0 && (
          <Card title={isPositive(cycle.status) ? 'Why it does not count' : 'Why it is not approved'}>
            <Reasons reasons={reasons} />
          </Card>
        )}
        <ItemVerdicts cycle={cycle} verdicts={verdicts} />
        {cycle.approvals.length > 1 && (
          <Graph
            cycle={cycle}
            selectedId={selected?.id}
            onSelect={(approval) => setSearch({ approval }, { replace: true })}
          />
        )}
        <div className="halves">
          {selected && <ApprovalCard key={selected.id} cycle={cycle} approval={selected} />}
          <History cycle={cycle} />
        </div>
      </Page>
    </MayShipContext>
  );
}

function YourTurn({
  cycle,
  approval,
  party,
}: {
  cycle: Cycle;
  approval: Approval;
  party: Approval['approvers'][number]['party'];
}): ReactNode {
  const { id: approvalId, kind, purpose, round, contentHash } = approval;
  const items = itemsInQuestion(cycle, approval);
  const turn = {
    cycleId: cycle.id,
    title: cycle.title,
    reauthenticate: cycle.reauthenticate,
    approvalId,
    kind,
    purpose,
    round,
    contentHash,
    party,
    items: [...items],
  };
  return (
    <section className="card spread your-turn">
      <div>
        <h2>Your turn: {nameOf(approval)}</h2>
        <div className="row">
          <ItemLinks items={items} />
          <DueDate at={approval.dueAt} />
        </div>
      </div>
      <SignButtons turns={[turn]} label="Your turn" />
    </section>
  );
}
