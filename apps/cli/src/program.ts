import { Command } from 'commander';
import type { InspectOptions } from './commands/inspect.js';
export function program(): Command {
  const root = new Command('countersign').exitOverride();
  root
    .command('inspect <files...>')
    .option('--json')
    .option('--strict')
    .option('--encoding <n>')
    .action(async (f: string[], o: InspectOptions) => (await import('./commands/inspect.js')).inspect(f, o));
  return root;
}
