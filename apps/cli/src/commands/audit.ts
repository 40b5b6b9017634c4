import type { AuditPage } from '#contracts';
import { connect, type ClientOptions } from '../client/connect.js';
import { EXIT } from '../cli-error.js';
import { pluralize, json, colorize, escapeControls, print } from '../output/terminal.js';

export async function verify(cycle: string | undefined, options: ClientOptions): Promise<void> {
  const api = connect(options);
  const all: AuditPage = { cycles: 0, entries: 0, items: [], next: null };
  do {
    const page = await api.get<AuditPage>('/v1/audit', { cycle, cursor: all.next ?? undefined });
    all.cycles += page.cycles;
    all.entries += page.entries;
    all.items.push(...page.items);
    all.next = page.next;
  } while (all.next !== null);
  if (all.items.length > 0) process.exitCode = EXIT.failed;
  if (options.json) return print(json(all));
  const verdict =
    all.items.length === 0
      ? colorize('green', 'all are as they were written')
      : colorize('red', `${pluralize(all.items.length, 'cycle')} not as written`);
  print(
    ...all.items.map(({ cycleId, message, code }) => escapeControls(`${cycleId}: ${message} [${code}]`)),
    `Checked ${pluralize(all.cycles, 'cycle')} and ${pluralize(all.entries, 'entry', 'entries')}: ${verdict}.`,
  );
}
