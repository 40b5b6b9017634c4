import type { ReactNode } from 'react';
import type { HistoryEntryView } from '#contracts';
import type { CycleEvent, RemoveApprover } from '#domain';
import { itemLabel } from '#domain/browser';
import type { Cycle } from '../api/client.js';
import { usePagedQuery } from '../api/queries.js';
import { STATUS_BY_DECISION } from '../ui/badge.js';
import { Card, PagedList } from '../ui/page.js';
import { Timestamp } from '../ui/time.js';
import { humanize, nameOf, sentence } from '../ui/text.js';

const eventsIn = ({ events }: HistoryEntryView): CycleEvent[] =>
  events.map(({ type, data }) => ({ type: type.replace('countersign.', ''), data }) as CycleEvent);

const MAX_HOLDS_SHOWN = 5;

const isRemoval = (command: object): command is RemoveApprover =>
  'type' in command && command.type === 'remove-approver';

function describeEvent(
  { type, data }: CycleEvent,
  cycle: Cycle,
  { actor: { name: by }, command }: HistoryEntryView,
): string | undefined {
  const id = ('approvalId' in data && data.approvalId) || '';
  const approval = cycle.approvals.find((one) => one.id === id);
  const name = approval ? nameOf(approval) : id;
  switch (type) {
    case 'cycle.created':
      return `${by} ${data.importId ? 'imported' : 'started'} the cycle`;
    case 'cycle.changed':
      return isRemoval(command)
        ? describeRemoval(command, cycle, by)
        : `${by} changed its approvals or approvers`;
    case 'cycle.cancelled':
      return `${by} cancelled the cycle. Reason: ${data.reason}`;
    case 'cycle.accepted':
      return `${by} accepted what the file states. Reason: ${data.reason}`;
    case 'sign-off.recorded':
      return `${name}: ${STATUS_BY_DECISION[data.decision].replaceAll('_', ' ')} by ${approval?.approvers.find(({ party }) => party.id === data.approver)?.party.name ?? data.approver}`;
    case 'sign-off.refused':
    case 'command.refused':
      return `A request of ${by} was refused: ${data.message}`;
    case 'approval.withdrawn':
    case 'approval.reopened':
    case 'approval.recomputed':
    case 'concession.amended':
      return `${name}: ${type.split('.')[1]} by ${by}${data.reason ? `. Reason: ${data.reason}` : ''}`;
    case 'cycle.status-changed':
      return `The cycle is ${data.status.replaceAll('_', ' ')}`;
    case 'concession.coverage-changed':
      return `${name}: ${data.coverage.replaceAll('_', ' ')}`;
    case 'hold.placed':
    case 'approval.status-changed':
    case 'approval.turn-started':
    case 'approval.turn-ended':
      return undefined;
    default:
      return humanize(type.replace(/[.-]/g, ' '));
  }
}

function describeRemoval({ approvalId, partyId, reason }: RemoveApprover, cycle: Cycle, by: string): string {
  const approval = cycle.approvals.find(({ id }) => id === approvalId);
  return `${approval ? nameOf(approval) : approvalId}: ${by} removed the approver ${partyId}${reason ? `. Reason: ${reason}` : ''}`;
}

/** Describes an entry's holds in one sentence, since a command has an event for each item. */
function describeHolds(events: readonly CycleEvent[]): string[] {
  const items = [
    ...new Set(events.flatMap(({ type, data }) => (type === 'hold.placed' ? [itemLabel(data.item)] : []))),
  ];
  const others = items.length > MAX_HOLDS_SHOWN ? ' and others' : '';
  return items.length === 0
    ? []
    : [`The rejection goes on as a hold on ${items.slice(0, MAX_HOLDS_SHOWN).join(', ')}${others}`];
}

/** Groups history entries by round. Each reopening or amendment starts a new group. */
function byRound(entries: readonly HistoryEntryView[]): { title: string; entries: HistoryEntryView[] }[] {
  const rounds = [{ title: 'Round 1', entries: new Array<HistoryEntryView>() }];
  for (const entry of entries) {
    const [first] = eventsIn(entry);
    if (first?.type === 'approval.reopened') rounds.push({ title: `Round ${first.data.round}`, entries: [] });
    if (first?.type === 'concession.amended')
      rounds.push({ title: 'New round, on amended terms', entries: [] });
    rounds.at(-1)?.entries.push(entry);
  }
  return rounds;
}

export function History({ cycle, limit = 50 }: { cycle: Cycle; limit?: number }): ReactNode {
  const history = usePagedQuery(
    'getHistory',
    { params: { cycleId: cycle.id }, query: { limit } },
    { refetchInterval: 10_000 },
  );
  return (
    <Card title="History">
      <PagedList from={history} empty="Nothing has happened yet.">
        {(all) =>
          byRound(all).map(({ title, entries }, at) => (
            <div key={at}>
              <h3>{title}</h3>
              <ol className="timeline">
                {entries.map((entry) => (
                  <li key={entry.sequence}>
                    {eventsIn(entry)
                      .flatMap((event) => describeEvent(event, cycle, entry) ?? [])
                      .concat(describeHolds(eventsIn(entry)))
                      .map(sentence)
                      .join(' ') || 'The conditions were reviewed.'}
                    {'comment' in entry.command && typeof entry.command.comment === 'string' && (
                      <blockquote>{entry.command.comment}</blockquote>
                    )}
                    <div className="small quiet">
                      <Timestamp at={entry.at} />
                    </div>
                  </li>
                ))}
              </ol>
            </div>
          ))
        }
      </PagedList>
    </Card>
  );
}
