import type { Page } from '#contracts';
import { isPositive, itemLabel, type CycleView, type ItemStatus, type Status } from '#domain';
import { path, type Api } from '../client/api.js';
import { connect, type ClientOptions } from '../client/connect.js';
import { show } from '../client/watch.js';
import { EXIT, CliError } from '../cli-error.js';
import { cycleText, reasonLines } from '../output/cycle-text.js';
import { json, paint, plain, statusText, table } from '../output/terminal.js';

export interface StatusOptions extends ClientOptions {
  item?: string;
  version?: string;
  serial?: string;
  lot?: string;
  search?: string;
  require?: Status | 'positive';
  watch?: boolean;
}

interface Seen {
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
  await show(async () => {
    const seen = await (item !== undefined
      ? ofItem(api, item, options)
      : cycleId !== undefined
        ? ofCycle(api, cycleId)
        : ofAll(api, options));
    const met =
      seen.status !== undefined &&
      (required === 'positive' ? isPositive(seen.status) : seen.status === required);
    process.exitCode = required && !met ? EXIT.failed : EXIT.ok;
    return {
      text: options.json ? json(seen.answer) : seen.text,
      final: met || (required !== undefined && seen.status === 'rejected'),
    };
  }, options);
}

async function ofItem(api: Api, id: string, { version, serial, lot }: StatusOptions): Promise<Seen> {
  const answer = await api.get<ItemStatus>('/v1/items/status', { id, version, serial, lot });
  const head = `${paint('bold', plain(itemLabel({ id, version: version ?? null })))}  ${statusText(answer.status)}`;
  return { answer, status: answer.status, text: [head, ...reasonLines(answer.reasons)].join('\n') };
}

async function ofCycle(api: Api, id: string): Promise<Seen> {
  const answer = await api.get<CycleView>(path`/v1/cycles/${id}`);
  return { answer, status: answer.status, text: cycleText(answer) };
}

async function ofAll(api: Api, { search }: StatusOptions): Promise<Seen> {
  const answer = await api.get<Page<CycleView>>('/v1/cycles', { q: search, limit: 50 });
  const rows = answer.items.map(({ id, title, status, stalled, approvals }) => {
    const waitingFor = new Set(
      approvals.flatMap(({ approvers }) =>
        approvers.filter(({ turn }) => turn).map(({ party }) => party.name),
      ),
    );
    return [
      plain(id),
      plain(title),
      statusText(status),
      stalled ? 'no one: it is stalled' : plain([...waitingFor].slice(0, 3).join(', ')),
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
