import type { Page } from '#contracts';
import { isPositive, itemLabel, type CycleView, type ShippingAnswer, type Status } from '#domain';
import { path, type ApiClient } from '../client/api.js';
import { connect, type ClientOptions } from '../client/connect.js';
import { printOrWatch } from '../client/watch.js';
import { EXIT, CliError } from '../cli-error.js';
import { cycleText, reasonLines } from '../output/cycle-text.js';
import { json, colorize, escapeControls, statusText, table } from '../output/terminal.js';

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
        ? fetchCycleStatus(api, cycleId)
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
  const head = `${colorize('bold', escapeControls(itemLabel({ id, version: version ?? null })))}  ${statusText(answer.status)}`;
  return { answer, status: answer.status, text: [head, ...reasonLines(answer.reasons)].join('\n') };
}

async function fetchCycleStatus(api: ApiClient, id: string): Promise<StatusResult> {
  const answer = await api.get<CycleView>(path`/v1/cycles/${id}`);
  return { answer, status: answer.status, text: cycleText(answer) };
}

async function fetchNewestCycles(api: ApiClient, { search }: StatusOptions): Promise<StatusResult> {
  const answer = await api.get<Page<CycleView>>('/v1/cycles', { q: search, limit: 50 });
  const rows = answer.items.map(({ id, title, status, stalled, approvals }) => {
    const waitingFor = new Set(
      approvals.flatMap(({ approvers }) =>
        approvers.filter(({ turn }) => turn).map(({ party }) => party.name),
      ),
    );
    return [
      escapeControls(id),
      escapeControls(title),
      statusText(status),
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
