import type { HoldView } from '#contracts';
import { itemLabel } from '#domain';
import { path } from '../client/api.js';
import { connect, type ClientOptions } from '../client/connect.js';
import { escapeControls, json, print, table } from '../output/terminal.js';

type ReasonOptions = ClientOptions & { reason: string };

export async function placeHold(id: string, options: ReasonOptions & { version?: string }): Promise<void> {
  const body = { item: { id, version: options.version }, reason: options.reason };
  printHold(await connect(options).send<HoldView>('POST', '/v1/holds', body), options);
}

export async function listHolds(
  item: string,
  options: ClientOptions & { version?: string; all?: boolean },
): Promise<void> {
  const { version, all } = options;
  const items = await connect(options).list<HoldView>('/v1/holds', {
    item,
    version,
    state: all ? 'all' : 'active',
  });
  if (options.json) return print(json({ items, next: null }));
  print(items.length === 0 ? 'No holds found.' : holdTable(items));
}

export async function liftHold(id: string, options: ReasonOptions): Promise<void> {
  const body = { reason: options.reason };
  printHold(await connect(options).send<HoldView>('POST', path`/v1/holds/${id}/lift`, body), options);
}

function printHold(hold: HoldView, options: ClientOptions): void {
  print(options.json ? json(hold) : holdTable([hold]));
}

function holdTable(holds: readonly HoldView[]): string {
  const rows = holds.map(({ id, item, state, by, placedAt, reason, lifted }) =>
    [
      id,
      itemLabel(item),
      state,
      by.name,
      placedAt,
      lifted ? `${reason} (lifted by ${lifted.by.name}: ${lifted.reason})` : reason,
    ].map(escapeControls),
  );
  return table(['Hold', 'Item', 'State', 'By', 'Since', 'Reason'], rows);
}
