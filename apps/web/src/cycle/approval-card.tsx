import type { ReactNode } from 'react';
import { Link } from 'wouter';
import { call, type Approval, type Cycle } from '../api/client.js';
import { useSession } from '../api/session.js';
import { Badge, MEANINGS, type State } from '../ui/badge.js';
import { Ask } from '../ui/dialog.js';
import { Fact } from '../ui/fact.js';
import { Field, LongField } from '../ui/form.js';
import { cyclePath, ItemLinks } from '../ui/links.js';
import { Card } from '../ui/page.js';
import { PEOPLE } from '../ui/people.js';
import { Due, When } from '../ui/time.js';
import { counted, humane, nameOf } from '../ui/text.js';
import { ConcessionTerms, Justifications } from './concession-terms.js';

const CHANGES = {
  withdraw: 'No one is asked to sign it any more, and what it is part of stays held back.',
  reopen:
    'A new round starts: it, its parts and what follows it must be signed again. The history keeps the old signatures.',
  recompute: 'The status that the file stated gives way to the one that its signatures give.',
};

export const stateOf = ({ boilerplate, effectiveStatus }: Approval): State =>
  boilerplate ? 'boilerplate' : effectiveStatus;

export function ApprovalCard({ cycle, approval }: { cycle: Cycle; approval: Approval }): ReactNode {
  const { user } = useSession();
  const manages = user.roles.includes('admin') || cycle.requester === user.id;
  const params = { cycleId: cycle.id, approvalId: approval.id };
  const named = (ids: readonly string[]): string =>
    cycle.approvals
      .filter(({ id }) => ids.includes(id))
      .map(nameOf)
      .join(', ');
  const change = (name: keyof typeof CHANGES): ReactNode => (
    <Ask
      label={humane(name)}
      title={`${humane(name)} ${nameOf(approval)}`}
      onSubmit={({ text }) => call(name, { params, body: { reason: text('reason') } })}
    >
      <p>{CHANGES[name]}</p>
      {approval.overriddenBy.length > 0 && (
        <p className="note warn">
          {named(approval.overriddenBy)} has decided in its place, and that decision stands unless it is
          reopened too.
        </p>
      )}
      <LongField label="Reason" name="reason" required />
    </Ask>
  );
  return (
    <Card title={nameOf(approval)} actions={<Badge state={stateOf(approval)} />}>
      {approval.descriptions.map(({ text, language }, at) => (
        <p key={at} lang={language ?? undefined}>
          {text}
        </p>
      ))}
      <dl className="facts">
        <Fact name="Items">
          {approval.items.length > 0 && <ItemLinks items={approval.items} most={50} />}
        </Fact>
        <Fact name="Round">{approval.round}</Fact>
        <Fact name="Needs">
          {approval.quorum < approval.approvers.length &&
            `${approval.quorum} of ${approval.approvers.length} signatures`}
        </Fact>
        <Fact name="Time to sign">
          {approval.dueIn?.replace(/^P(\d+)D$/, (_, days: string) => counted(Number(days), 'day'))}
        </Fact>
        <Fact name="Waits for">{named(approval.blockedBy)}</Fact>
        <Fact name="Overruled by">{named(approval.overriddenBy)}</Fact>
        <Fact name="Status from">
          {approval.statusFromFile &&
            `The imported file${approval.source?.line ? `, line ${approval.source.line}` : ''}`}
        </Fact>
        <Fact name="Reasons">
          {approval.reasons.length > 0 && <Justifications list={approval.reasons} />}
        </Fact>
        {approval.concession && (
          <ConcessionTerms terms={approval.concession} evaluable={{ ...params, round: approval.round }} />
        )}
      </dl>
      <ul className="lines">
        {approval.approvers.map((approver) => (
          <li key={approver.party.id}>
            <div className="spread">
              <span>
                <strong>{approver.party.name || 'Unnamed'}</strong>{' '}
                <span className="quiet">
                  {[approver.role, approver.party.organization].filter(Boolean).join(', ')}
                </span>
              </span>
              <span className="row">
                {approver.decision ? (
                  <Badge state={MEANINGS[approver.decision]} />
                ) : approver.turn ? (
                  <Badge state="their_turn" />
                ) : (
                  <span className="quiet">Not signed</span>
                )}
                {manages && !approver.decision && (
                  <Ask
                    label="Reassign"
                    onSubmit={({ text }) =>
                      call('reassign', {
                        params: { ...params, partyId: approver.party.id },
                        body: { to: { id: text('to') }, reason: text('reason') || undefined },
                      })
                    }
                  >
                    <Field
                      label={`Ask in place of ${approver.party.name}`}
                      name="to"
                      list={PEOPLE}
                      required
                    />
                    <LongField label="Reason (optional)" name="reason" />
                  </Ask>
                )}
              </span>
            </div>
            <div className="small">
              {approver.decision ? (
                <span className="quiet">
                  <When at={approver.signedAt} />, {howSigned(approver)}
                </span>
              ) : (
                approver.turn && <Due at={approval.dueAt} />
              )}
            </div>
            {approver.comment && <blockquote>{approver.comment}</blockquote>}
            {approver.concession && (
              <Link href={cyclePath(approver.concession.cycleId, approver.concession.approvalId)}>
                The concession that it rests on
              </Link>
            )}
          </li>
        ))}
      </ul>
      {manages && (
        <div className="row">
          {approval.status !== 'withdrawn' && change('withdraw')}
          {change('reopen')}
          {approval.statusFromFile && change('recompute')}
          <Ask
            label="Add approver"
            onSubmit={({ text }) => call('addApprover', { params, body: { party: { id: text('id') } } })}
          >
            <Field label="User" name="id" list={PEOPLE} required />
          </Ask>
        </div>
      )}
    </Card>
  );
}

export function howSigned({
  party,
  channel,
  signedBy,
  onBehalfOf,
  relayed,
}: Approval['approvers'][number]): string {
  if (channel === 'file') return 'taken from a file';
  if (!signedBy) return 'signed here';
  if (relayed || channel === 'kafka') return `passed on by ${signedBy.name}`;
  if (signedBy.name === party.name && !onBehalfOf) return 'signed in person';
  return `signed by ${signedBy.name}${onBehalfOf ? ` in place of ${onBehalfOf.name}` : ''}`;
}
