import type { Command } from 'commander';
import { client, command, lazily } from './options.js';

const templates = (): Promise<typeof import('../commands/templates.js')> =>
  import('../commands/templates.js');

export function addTemplateCommands(root: Command): void {
  client(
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
    .action(lazily(async () => (await templates()).start));

  const group = command(
    root,
    'template',
    'List and save templates.',
    'template list',
    'template save part-release cycle.json',
  );
  client(
    group,
    { usage: 'list', isDefault: true },
    'List the latest version of each.',
    'template list --json',
  ).action(lazily(async () => (await templates()).list));
  client(
    group,
    'save <id> <file>',
    'Save a JSON cycle as a template, or as its next version.',
    'template save part-release cycle.json',
  )
    .option('--description <text>', 'when to use it')
    .action(lazily(async () => (await templates()).save));
}
