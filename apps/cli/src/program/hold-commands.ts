import type { Command } from 'commander';
import { clientCommand, command, lazyAction } from './options.js';

const holds = (): Promise<typeof import('../commands/hold.js')> => import('../commands/hold.js');

export function addHoldCommands(root: Command): void {
  const place = "hold place HG-200 --version C --reason 'Crack at the lug'";
  const group = command(
    root,
    'hold',
    'Stop an item from shipping, and list and lift its holds.',
    place,
    'hold list HG-200',
  );
  clientCommand(group, 'place <item>', 'Put an item on hold.', place)
    .option('--version <version>', "the item's version (default: every version)")
    .requiredOption('--reason <text>', 'goes into the record')
    .action(lazyAction(async () => (await holds()).placeHold));
  clientCommand(group, 'list <item>', "List an item's holds, newest first.", 'hold list HG-200 --all')
    .option('--version <version>', "the item's version (default: every version)")
    .option('--all', 'also those that are lifted or over')
    .action(lazyAction(async () => (await holds()).listHolds));
  clientCommand(
    group,
    'lift <hold-id>',
    'Lift a hold of your own, or as a quality user any hold.',
    "hold lift h-3f9a... --reason 'Only a scratch'",
  )
    .requiredOption('--reason <text>', 'goes into the record')
    .action(lazyAction(async () => (await holds()).liftHold));
}
