import type { Page } from '#contracts';
import {
  distinctItems,
  isPositive,
  itemLabel,
  type CycleView,
  type ItemRef,
  type ShippingAnswer,
  type Status,
} from '#domain';
import { CliError, EXIT } from '../cli-error.js';
import { path, type ApiClient } from '../client/api.js';
import { connect, type ClientOptions } from '../client/connect.js';
import { printOrWatch } from '../client/watch.js';
import { caveatOf, cycleStatusText } from '../output/cycle-status.js';
import { cycleText, reasonLines, reasonSection } from '../output/cycle-text.js';
import { colorize, escapeControls, json, pluralize, statusText, table } from '../output/terminal.js';

/** The most items of a cycle for which `status` asks whether they may ship. */
const MAX_ITEMS = 10;

export interface StatusOptions extends ClientOptions {
  item?: string;
  version?: string;
  serial?: string;
  lot?: string;
  search?: string;
  require?: Status | 'positive';
  watch?: boolean;
}

interface StatusResult {
  readonly answer: object;
  readonly text: string;
  readonly status?: Status;
}

export async function status(cycleId: string | undefined, options: StatusOptions): Promise<void> {
  const { item, require: required } = options;
  if (cycleId !== undefined && item !== undefined)
    throw new CliError('Name a cycle or an --item, not both.', EXIT.usage);
  if (required && cycleId === undefined && item === undefined)
    throw new CliError('--require needs a cycle or an --item.', EXIT.usage);
  const api = connect(options);
  await printOrWatch(async () => {
    const result = await (item !== undefined
      ? fetchItemStatus(api, item, options)
      : cycleId !== undefined
        ? fetchCycleStatus(api, cycleId, options)
        : fetchNewestCycles(api, options));
    const met =
      result.status !== undefined &&
      (required === 'positive' ? isPositive(result.status) : result.status === required);
    process.exitCode = required && !met ? EXIT.failed : EXIT.ok;
    return {
      text: options.json ? json(result.answer) : result.text,
      final: met || (required !== undefined && result.status === 'rejected'),
    };
  }, options);
}

async function fetchItemStatus(
  api: ApiClient,
  id: string,
  { version, serial, lot }: StatusOptions,
): Promise<StatusResult> {
  const answer = await api.get<ShippingAnswer>('/v1/items/status', { id, version, serial, lot });
  const lines = [
    itemHeading({ id, version: version ?? null }, answer),
    ...reasonLines(answer.reasons),
    ...reasonSection(isPositive(answer.status) ? 'Rests on' : 'In its favour', answer.restsOn),
    ...reasonSection('Warnings', answer.warnings),
  ];
  return { answer, status: answer.status, text: lines.join('\n') };
}

function itemHeading(item: ItemRef, { status }: ShippingAnswer): string {
  return `${colorize('bold', escapeControls(itemLabel(item)))}  ${statusText(status)}`;
}

async function fetchCycleStatus(api: ApiClient, id: string, options: StatusOptions): Promise<StatusResult> {
  const answer = await api.get<CycleView>(path`/v1/cycles/${id}`);
  const status = isPositive(answer.status) && caveatOf(answer) ? 'not_yet_approved' : answer.status;
  const items = options.json ? [] : await fetchItemLines(api, answer);
  return { answer, status, text: [cycleText(answer), ...items].join('\n') };
}

/** The answers for a cycle's items, with whatever stops them that the cycle itself does not show. */
async function fetchItemLines(api: ApiClient, cycle: CycleView): Promise<string[]> {
  const items = distinctItems(cycle.approvals.flatMap((approval) => approval.items));
  const shown = new Set([...cycle.reasons, ...(cycle.fileDoubts ?? [])].map(({ message }) => message));
  const lines = items.length > 0 ? ['', 'Its items:'] : [];
  for (const item of items.slice(0, MAX_ITEMS)) {
    const answer = await api.get<ShippingAnswer>('/v1/items/status', {
      id: item.id,
      version: item.version ?? undefined,
    });
    const others = answer.reasons.filter(
      ({ cycleId, message }) => cycleId !== cycle.id || !shown.has(message),
    );
    lines.push(itemHeading(item, answer), ...reasonLines(others));
  }
  if (items.length > MAX_ITEMS)
    lines.push(`Not checked: ${pluralize(items.length - MAX_ITEMS, 'more item')}. Ask with --item.`);
  return lines;
}

async function fetchNewestCycles(api: ApiClient, { search }: StatusOptions): Promise<StatusResult> {
  const answer = await api.get<Page<CycleView>>('/v1/cycles', { q: search, limit: 50 });
  const rows = answer.items.map((cycle) => {
    const { id, title, stalled, approvals } = cycle;
    const waitingFor = new Set(
      approvals.flatMap(({ approvers }) =>
        approvers.filter(({ turn }) => turn).map(({ party }) => party.name),
      ),
    );
    return [
      escapeControls(id),
      escapeControls(title),
      cycleStatusText(cycle),
      stalled ? 'no one: it is stalled' : escapeControls([...waitingFor].slice(0, 3).join(', ')),
    ];
  });
  const more = answer.next === null ? '' : '\nThese are the newest 50. Narrow them with --search.';
  return {
    answer,
    text:
      rows.length === 0
        ? 'No cycles found.'
        : table(['Cycle', 'Title', 'Status', 'Waiting for'], rows) + more,
  };
}
