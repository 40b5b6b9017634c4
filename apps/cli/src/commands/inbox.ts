import type { InboxEntry } from '#contracts';
import { itemLabel, listed } from '#domain';
import { connect, type ClientOptions } from '../client/connect.js';
import { printOrWatch } from '../client/watch.js';
import { json, escapeControls, table } from '../output/terminal.js';

export async function inbox(options: ClientOptions & { watch?: boolean }): Promise<void> {
  const api = connect(options);
  await printOrWatch(async () => {
    const items = await api.list<InboxEntry>('/v1/inbox');
    if (options.json) return { text: json({ items, next: null }) };
    const rows = items.map((turn) =>
      [
        turn.cycleId,
        turn.approvalId,
        turn.purpose ?? turn.title,
        listed(turn.items.map(itemLabel), 2),
        turn.party.name,
        turn.dueAt ?? '',
      ].map(escapeControls),
    );
    return {
      text:
        rows.length === 0
          ? 'Nothing is waiting for you.'
          : table(['Cycle', 'Approval', 'Purpose', 'Item', 'Asked of', 'Due'], rows),
    };
  }, options);
}
