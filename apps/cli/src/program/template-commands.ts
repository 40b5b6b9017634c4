import type { Command } from 'commander';
import { clientCommand, command, lazyAction } from './options.js';

const templates = (): Promise<typeof import('../commands/templates.js')> =>
  import('../commands/templates.js');

export function addTemplateCommands(root: Command): void {
  clientCommand(
    root,
    'start [file]',
    'Start a cycle from a JSON file or a template.',
    'start cycle.json',
    'start --template part-release --item HG-300 --version A',
  )
    .option('--template <id>', 'its latest version is used')
    .option('--item <id>', 'what is to be approved')
    .option('--version <version>', "the item's version")
    .option('--id <id>', "the cycle's id")
    .action(lazyAction(async () => (await templates()).start));

  const group = command(
    root,
    'template',
    'List and save templates.',
    'template list',
    'template save part-release cycle.json',
  );
  clientCommand(
    group,
    { usage: 'list', isDefault: true },
    'List the latest version of each.',
    'template list --json',
  ).action(lazyAction(async () => (await templates()).list));
  clientCommand(
    group,
    'save <id> <file>',
    'Save a JSON cycle as a template, or as its next version.',
    'template save part-release cycle.json',
  )
    .option('--description <text>', 'when to use it')
    .action(lazyAction(async () => (await templates()).save));
}
