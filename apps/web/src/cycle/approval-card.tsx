import type { ReactNode } from 'react';
import { Link } from 'wouter';
import { callApi, type Approval, type Cycle } from '../api/client.js';
import { useSession } from '../api/session.js';
import { Badge, STATUS_BY_DECISION, type State } from '../ui/badge.js';
import { ConfirmButton, ReasonButton } from '../ui/dialog.js';
import { Fact } from '../ui/fact.js';
import { Field, TextAreaField } from '../ui/form.js';
import { cyclePath, ItemLinks } from '../ui/links.js';
import { Card } from '../ui/page.js';
import { PEOPLE_LIST_ID } from '../ui/people.js';
import { DueDate, Timestamp } from '../ui/time.js';
import { pluralize, humanize, nameOf } from '../ui/text.js';
import { ConcessionTerms, Justifications } from './concession-terms.js';
import { mayChange, mayEdit, mayRecompute, mayRemoveApprover, mayWithdraw } from './allowed-changes.js';
import { Validity } from './validity.js';

const ACTION_HINTS = {
  withdraw:
    'No one is asked to sign it any more, and its parent step stays held back. A rejection of it goes on as a hold.',
  reopen:
    'A new round starts: it, its child steps and what follows it must be signed again. The history keeps the old signatures.',
  recompute: 'The status that the file stated gives way to the one that its signatures give.',
};

export const stateOf = ({ boilerplate, effectiveStatus }: Approval): State =>
  boilerplate ? 'boilerplate' : effectiveStatus;

export function ApprovalCard({ cycle, approval }: { cycle: Cycle; approval: Approval }): ReactNode {
  const { user } = useSession();
  const editable = mayEdit(user, cycle);
  const params = { cycleId: cycle.id, approvalId: approval.id };
  const namesOf = (ids: readonly string[]): string =>
    cycle.approvals
      .filter(({ id }) => ids.includes(id))
      .map(nameOf)
      .join(', ');
  const change = (name: keyof typeof ACTION_HINTS): ReactNode => (
    <ConfirmButton
      label={humanize(name)}
      title={`${humanize(name)} ${nameOf(approval)}`}
      onSubmit={({ text }) => callApi(name, { params, body: { reason: text('reason') } })}
    >
      <p>{ACTION_HINTS[name]}</p>
      {approval.overriddenBy.length > 0 && (
        <p className="note warn">
          {namesOf(approval.overriddenBy)} has decided in its place, and that decision stands unless it is
          reopened too.
        </p>
      )}
      <TextAreaField label="Reason" name="reason" required />
    </ConfirmButton>
  );
  return (
    <Card title={nameOf(approval)} actions={<Badge state={stateOf(approval)} />}>
      {approval.descriptions.map(({ text, language }, at) => (
        <p key={at} lang={language ?? undefined}>
          {text}
        </p>
      ))}
      <dl className="facts">
        <Fact name="Items">{approval.items.length > 0 && <ItemLinks items={approval.items} max={50} />}</Fact>
        <Fact name="Round">{approval.round}</Fact>
        <Validity approval={approval} />
        <Fact name="Needs">
          {approval.quorum < approval.approvers.length &&
            `${approval.quorum} of ${approval.approvers.length} signatures`}
        </Fact>
        <Fact name="Time to sign">
          {approval.dueIn?.replace(/^P(\d+)D$/, (_, days: string) => pluralize(Number(days), 'day'))}
        </Fact>
        <Fact name="Waits for">{namesOf(approval.blockedBy)}</Fact>
        <Fact name="Overruled by">{namesOf(approval.overriddenBy)}</Fact>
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
                  <Badge state={STATUS_BY_DECISION[approver.decision]} />
                ) : approver.turn ? (
                  <Badge state="their_turn" />
                ) : (
                  <span className="quiet">Not signed</span>
                )}
                {editable && !approver.decision && (
                  <ConfirmButton
                    label="Reassign"
                    onSubmit={({ text }) =>
                      callApi('reassign', {
                        params: { ...params, partyId: approver.party.id },
                        body: { to: { id: text('to') }, reason: text('reason') || undefined },
                      })
                    }
                  >
                    <Field
                      label={`Ask in place of ${approver.party.name}`}
                      name="to"
                      list={PEOPLE_LIST_ID}
                      required
                    />
                    <TextAreaField label="Reason (optional)" name="reason" />
                  </ConfirmButton>
                )}
                {!approver.decision && mayRemoveApprover(user, cycle, approval) && (
                  <ReasonButton
                    label="Remove"
                    title={`Remove ${approver.party.name} from ${nameOf(approval)}`}
                    onSubmit={(reason) =>
                      callApi('removeApprover', {
                        params: { ...params, partyId: approver.party.id },
                        body: { reason },
                      })
                    }
                  >
                    <p>
                      The step goes on without their signature. If the others have approved it, it is then
                      approved.
                    </p>
                  </ReasonButton>
                )}
              </span>
            </div>
            <div className="small">
              {approver.decision ? (
                <span className="quiet">
                  <Timestamp at={approver.signedAt} />, {howSigned(approver)}
                </span>
              ) : (
                approver.turn && <DueDate at={approval.dueAt} />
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
      {mayChange(user, cycle) && (
        <div className="row">
          {mayWithdraw(user, cycle, approval) && change('withdraw')}
          {editable && change('reopen')}
          {mayRecompute(user, cycle, approval) && change('recompute')}
          {editable && (
            <ConfirmButton
              label="Add approver"
              onSubmit={({ text }) => callApi('addApprover', { params, body: { party: { id: text('id') } } })}
            >
              <Field label="User" name="id" list={PEOPLE_LIST_ID} required />
            </ConfirmButton>
          )}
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
