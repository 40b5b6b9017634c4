import {
  approvalIn,
  blockingReasons,
  findTurn,
  isPlainDate,
  itemLabel,
  itemsInQuestion,
  listed,
  type Approval,
  type Cycle,
  type ItemRef,
  type Time,
} from '#domain';
import type { NoticeDoc } from '#queries';
import type { Section } from './render.js';

const VERBS = {
  approve: 'approved',
  approve_with_concession: 'approved with concession',
  reject: 'rejected',
};

const HEADLINES: Record<NoticeDoc['kind'], string> = {
  your_turn: 'Your turn',
  reminder: 'Reminder',
  overdue: 'Overdue',
  escalated: 'Escalated to you',
  turn_ended: 'No longer needs you',
  decided: 'Decided',
  stalled: 'Stalled',
  reopened: 'Reopened',
  concession_expiring: 'Concession about to expire',
  coverage_lost: 'Coverage lost',
  import_failed: 'Import failed',
  hold_placed: 'On hold',
  hold_lifted: 'Hold lifted',
  rejection_held: 'Your rejection now stands as a hold in your name',
  cancelled: 'Cancelled',
  accepted: 'File accepted',
  dead_letters: 'Messages could not be handled',
};
const OUTCOMES: Partial<Record<string, string>> = {
  approved: 'Approved',
  approved_with_concession: 'Approved with concession',
  rejected: 'Rejected',
};

const SHIPPING_NOTE = "This alone does not let an item ship. The item's page says whether it may.";

export interface Recipient {
  readonly url: string;
  readonly timeZone: string;
}

/** True for a notice that a reader could take to mean that an item may ship. */
export function isGoodNews({ kind, detail }: NoticeDoc): boolean {
  return kind === 'decided' ? detail !== 'rejected' : kind === 'accepted' || kind === 'hold_lifted';
}

/**
 * Builds the mail section for one notice: what is asked, on which item, by when, and who has signed. `stopped` are the
 * items that may not ship in spite of the notice.
 */
export function sectionFor(
  notice: NoticeDoc,
  cycle: Cycle | undefined,
  recipient: Recipient,
  stopped: readonly ItemRef[] = [],
): Section {
  const approval = cycle && approvalIn(cycle, notice.approvalId ?? '');
  const what = [approval?.purpose?.trim(), cycle?.title, notice.item && itemLabel(notice.item)]
    .filter((text, at, all) => text && !all[at + 1]?.startsWith(text))
    .join(' – ');
  const dueAt = notice.turn && findTurn(cycle, notice.turn)?.dueAt;
  const facts: [string, string | null | undefined][] = [
    ['Item', cycle && itemsOf(cycle, approval ?? cycle.approvals[0])],
    [
      'Why',
      notice.kind === 'decided'
        ? cycle &&
          blockingReasons(cycle)
            .slice(0, 5)
            .map(({ message }) => message)
            .join('; ')
        : notice.detail,
    ],
    ['May not ship', stopped.length > 0 ? listed(stopped.map(itemLabel)) : null],
    ['Note', isGoodNews(notice) && stopped.length === 0 ? SHIPPING_NOTE : null],
    ['Asked of', approval?.approvers.find(({ party }) => party.id === notice.turn?.party)?.party.name],
    ['Due', dueAt && when(dueAt, recipient)],
    ['Round', approval && approval.round > 1 ? String(approval.round) : null],
    ['Signed so far', cycle && (signaturesOn(cycle) || 'No one yet')],
  ];
  const asks = ['your_turn', 'reminder', 'overdue'].includes(notice.kind);
  const page =
    notice.cycleId === undefined
      ? `${recipient.url}/${notice.kind === 'dead_letters' ? 'settings/dead-letters' : 'imports'}`
      : `${recipient.url}/cycles/${encodeURIComponent(notice.cycleId)}`;
  const outcome = notice.kind === 'decided' ? OUTCOMES[notice.detail ?? ''] : HEADLINES[notice.kind];
  return {
    headline: [stopped.length > 0 ? `${outcome}, but may not ship` : outcome, what]
      .filter(Boolean)
      .join(': '),
    facts: facts.flatMap(([label, value]) => (value ? [{ label, value }] : [])),
    action: asks ? 'Review and sign' : 'Open in Countersign',
    link: notice.item
      ? itemPage(notice.item, recipient)
      : approval
        ? `${page}?approval=${encodeURIComponent(approval.id)}`
        : page,
  };
}

function itemPage({ id, version }: ItemRef, { url }: Recipient): string {
  return `${url}/items?${new URLSearchParams({ id, ...(version && { version }) }).toString()}`;
}

function itemsOf(cycle: Cycle, approval: Approval | undefined): string {
  return listed(
    (approval ? itemsInQuestion(cycle, approval) : []).map(
      (item) => `${itemLabel(item)}${item.name?.trim() ? ` (${item.name})` : ''}`,
    ),
  );
}

function signaturesOn({ approvals }: Cycle): string {
  const signatures = approvals.flatMap(({ purpose, approvers }) =>
    approvers.flatMap(({ party, signature }) => {
      if (!signature) return [];
      return [
        [
          party.name,
          VERBS[signature.decision],
          purpose?.trim(),
          signature.channel === 'file' && '(taken from a file)',
        ]
          .filter(Boolean)
          .join(' '),
      ];
    }),
  );
  return listed(signatures, 8);
}

function when(time: Time, { timeZone }: Recipient): string {
  const date = new Date(time);
  if (isPlainDate(time)) return date.toLocaleDateString('en-GB', { dateStyle: 'long', timeZone: 'UTC' });
  return `${date.toLocaleString('en-GB', { dateStyle: 'long', timeStyle: 'short', timeZone })} (${timeZone})`;
}
