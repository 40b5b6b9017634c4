import { itemLabel, listed, type ApprovalView, type ApproverView, type CycleView } from '#domain';
import { concessionLines, periodLine } from './concession-lines.js';
import { cycleStatusText } from './cycle-status.js';
import { colorize, escapeControls, statusText } from './terminal.js';

const MAX_INDENT = 120;
const VERBS = {
  approve: 'approved',
  approve_with_concession: 'approved with concession',
  reject: 'rejected',
};

/** A cycle with each approval under its parent, and each approver under their approval. */
export function cycleTree(cycle: CycleView): string {
  const byId = new Map(cycle.approvals.map((approval) => [approval.id, approval]));
  const linked = (type: string, from: 'relating' | 'related', id: string): ApprovalView[] =>
    cycle.relationships
      .filter((one) => one.type === type && one[from] === id)
      .flatMap((one) => byId.get(from === 'relating' ? one.related : one.relating) ?? []);
  const childIds = new Set(
    cycle.relationships.filter(({ type }) => type === 'decomposition').map(({ related }) => related),
  );
  const lines = [
    `${colorize('bold', escapeControls(cycle.title))}  ${cycleStatusText(cycle)}${cycle.stalled ? ', stalled' : ''}  ${colorize('dim', escapeControls(cycle.id))}`,
  ];
  const shown = new Set<string>();
  const stack: { approval: ApprovalView; indent: string; last: boolean }[] = [];
  const queue = (approvals: readonly ApprovalView[], indent: string): void => {
    for (const [at, approval] of approvals.toReversed().entries())
      stack.push({ approval, indent: indent.slice(0, MAX_INDENT), last: at === 0 });
  };
  queue(
    cycle.approvals.filter(({ id }) => !childIds.has(id)),
    '',
  );
  while (shown.size < byId.size || stack.length > 0) {
    // Approvals in a decomposition loop have no root, so any approval not yet shown is taken as one.
    const next = stack.pop() ?? {
      approval: cycle.approvals.find(({ id }) => !shown.has(id)),
      indent: '',
      last: true,
    };
    const { approval, indent, last } = next;
    if (!approval) break;
    const branch = `${indent}${last ? '└─' : '├─'} ${nameOf(approval)}`;
    if (shown.has(approval.id)) {
      lines.push(`${branch} (see above)`);
      continue;
    }
    shown.add(approval.id);
    const notes = [
      ...note('after', linked('sequence', 'related', approval.id).map(nameOf)),
      ...note('overrules', linked('precedence', 'related', approval.id).map(nameOf)),
      ...note(
        'for',
        childIds.has(approval.id) ? [] : approval.items.map((item) => escapeControls(itemLabel(item))),
      ),
    ];
    lines.push(
      `${branch}  ${statusOf(approval)}  ${colorize('dim', [`[${escapeControls(approval.id)}]`, ...notes].join('  '))}`,
    );
    const children = linked('decomposition', 'relating', approval.id);
    const inner = `${indent}${last ? '   ' : '│  '}`;
    const terms = [
      ...(approval.effectivity ? [periodLine(approval.effectivity)] : []),
      ...(approval.concession ? concessionLines(approval.concession) : []),
    ].map((line) => colorize('dim', escapeControls(line)));
    for (const line of [...terms, ...approval.approvers.map(approverLine)])
      lines.push(`${inner}${children.length > 0 ? '│' : ' '}  ${line}`);
    queue(children, inner);
  }
  return lines.join('\n');
}

function note(word: string, names: readonly string[]): string[] {
  return names.length === 0 ? [] : [`${word} ${listed(names, 3)}`];
}

function nameOf({ purpose, source, id }: ApprovalView): string {
  return escapeControls(purpose?.trim() || (source?.ref ?? id));
}

function statusOf({
  status,
  effectiveStatus,
  boilerplate,
  quorum,
  approvers,
  kind,
  round,
}: ApprovalView): string {
  return [
    statusText(effectiveStatus),
    ...(status === effectiveStatus ? [] : [`overruling its own '${status.replaceAll('_', ' ')}'`]),
    ...(kind === 'concession' ? ['a concession'] : []),
    ...(boilerplate ? [colorize('yellow', 'exporter boilerplate')] : []),
    ...(quorum < approvers.length ? [`needs ${quorum} of ${approvers.length}`] : []),
    ...(round > 1 ? [`round ${round}`] : []),
  ].join(', ');
}

function approverLine({
  party,
  decision,
  signedAt,
  turn,
  channel,
  comment,
  signedBy,
  onBehalfOf,
}: ApproverView): string {
  const organization =
    party.organization && party.organization !== party.name ? ` (${party.organization})` : '';
  const who = escapeControls(`${party.name || 'unnamed'}${organization}`);
  if (!decision) return `${who}: ${turn ? colorize('cyan', 'their turn') : colorize('dim', 'not signed')}`;
  const how =
    channel === 'file'
      ? ', taken from a file'
      : signedBy && signedBy.id !== party.id
        ? escapeControls(`, by ${signedBy.name}${onBehalfOf ? ` for ${onBehalfOf.name}` : ''}`)
        : '';
  return `${who}: ${VERBS[decision]} ${signedAt ?? '(no date)'}${how}${comment ? ` "${escapeControls(comment)}"` : ''}`;
}
