import {
  approvalIn,
  findTurn,
  isPlainDate,
  itemLabel,
  itemsInQuestion,
  listed,
  type Approval,
  type Cycle,
  type Time,
} from '#domain';
import type { NoticeDoc } from '#storage';
import type { Section } from './render.js';

const VERBS = {
  approve: 'approved',
  approve_with_concession: 'approved with concession',
  reject: 'rejected',
};

export interface Reader {
  readonly url: string;
  readonly timeZone: string;
}

/** One notice in words: what is asked, on which item, by when, and who has signed. */
export function sectionFor(notice: NoticeDoc, cycle: Cycle | undefined, reader: Reader): Section {
  const approval = cycle && approvalIn(cycle, notice.approvalId ?? '');
  const what = [approval?.purpose?.trim(), cycle?.title]
    .filter((text, at, all) => text && !all[at + 1]?.startsWith(text))
    .join(' – ');
  const dueAt = notice.turn && findTurn(cycle, notice.turn)?.dueAt;
  const facts: [string, string | null | undefined][] = [
    ['Item', cycle && approval && itemsOf(cycle, approval)],
    ['Asked of', approval?.approvers.find(({ party }) => party.id === notice.turn?.party)?.party.name],
    ['Due', dueAt && when(dueAt, reader)],
    ['Round', approval && approval.round > 1 ? String(approval.round) : null],
    ['Signed so far', cycle && (signaturesOn(cycle) || 'No one yet')],
  ];
  const page = `${reader.url}/cycles/${encodeURIComponent(notice.cycleId ?? '')}`;
  return {
    headline: `Your turn: ${what}`,
    facts: facts.flatMap(([label, value]) => (value ? [{ label, value }] : [])),
    action: 'Review and sign',
    link: approval ? `${page}?approval=${encodeURIComponent(approval.id)}` : page,
  };
}

function itemsOf(cycle: Cycle, approval: Approval): string {
  return listed(
    itemsInQuestion(cycle, approval).map(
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

function when(time: Time, { timeZone }: Reader): string {
  const date = new Date(time);
  if (isPlainDate(time)) return date.toLocaleDateString('en-GB', { dateStyle: 'long', timeZone: 'UTC' });
  return `${date.toLocaleString('en-GB', { dateStyle: 'long', timeStyle: 'short', timeZone })} (${timeZone})`;
}
