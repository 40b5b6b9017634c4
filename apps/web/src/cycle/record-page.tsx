import type { ReactNode } from 'react';
import { Link } from 'wouter';
import type { Cycle } from '../api/client.js';
import { useApiQuery } from '../api/queries.js';
import { Badge, MayShipContext, STATUS_BY_DECISION } from '../ui/badge.js';
import { Fact } from '../ui/fact.js';
import { cyclePath, ItemLinks } from '../ui/links.js';
import { Card, Loaded, Page } from '../ui/page.js';
import { Reasons } from '../ui/reasons.js';
import { Table } from '../ui/table.js';
import { Timestamp } from '../ui/time.js';
import { humanize, nameOf } from '../ui/text.js';
import { howSigned } from './approval-card.js';
import { ConcessionTerms } from './concession-terms.js';
import { CycleBadges } from './cycle-table.js';
import { History } from './history.js';
import { FileNotes, reasonsAgainst } from './file-notes.js';
import { ItemVerdicts, useItemVerdicts } from './item-verdicts.js';
import { Validity } from './validity.js';

export function RecordPage({ cycleId }: { cycleId: string }): ReactNode {
  const query = useApiQuery('getCycle', { params: { cycleId } }, { refetchInterval: 5_000 });
  return (
    <Loaded from={query}>{(cycle) => <CycleRecord cycle={cycle} readAt={query.dataUpdatedAt} />}</Loaded>
  );
}

function CycleRecord({ cycle, readAt }: { cycle: Cycle; readAt: number }): ReactNode {
  const verdicts = useItemVerdicts(cycle);
  return (
    <MayShipContext value={verdicts.mayShip}>
      <Page
        title={`Record of ${cycle.title}`}
        lead={
          <>
            <CycleBadges cycle={cycle} />
            <span>
              Cycle {cycle.id} at version {cycle.version}, as of{' '}
              <Timestamp at={new Date(readAt).toISOString()} />
            </span>
          </>
        }
        actions={
          <>
            <Link className="button" href={cyclePath(cycle.id)}>
              Back to the cycle
            </Link>
            <button className="primary" onClick={() => print()}>
              Print
            </button>
          </>
        }
      >
        <FileNotes cycle={cycle} />
        <Reasons reasons={reasonsAgainst(cycle)} />
        <ItemVerdicts cycle={cycle} verdicts={verdicts} />
        {cycle.approvals.map((approval) => (
          <Card key={approval.id} title={nameOf(approval)}>
            <dl className="facts">
              <Fact name="Status">
                <Badge state={approval.boilerplate ? 'boilerplate' : approval.effectiveStatus} /> in round{' '}
                {approval.round}
                {approval.boilerplate && `, ${humanize(approval.effectiveStatus).toLowerCase()}`}
                {approval.statusFromFile && ', as the imported file states it'}
              </Fact>
              <Fact name="Items">
                {approval.items.length > 0 && <ItemLinks items={approval.items} max={Infinity} />}
              </Fact>
              <Validity approval={approval} />
              {approval.concession && <ConcessionTerms terms={approval.concession} />}
            </dl>
            {approval.approvers.length > 0 && (
              <Table
                rows={approval.approvers}
                columns={{
                  Signer: (one) => (
                    <>
                      <strong>{one.party.name}</strong>
                      <div className="small quiet">
                        {[one.role, one.party.organization, one.decision && howSigned(one)]
                          .filter(Boolean)
                          .join(', ')}
                      </div>
                    </>
                  ),
                  Meaning: ({ decision, comment }) => (
                    <>
                      {decision ? humanize(STATUS_BY_DECISION[decision]) : 'Not signed'}
                      {comment && <blockquote>{comment}</blockquote>}
                    </>
                  ),
                  Time: ({ decision, signedAt }) => decision && <Timestamp at={signedAt} />,
                  'Hash of what was signed': ({ contentHash }) => <code className="hash">{contentHash}</code>,
                }}
              />
            )}
          </Card>
        ))}
        <History cycle={cycle} limit={1000} />
      </Page>
    </MayShipContext>
  );
}
