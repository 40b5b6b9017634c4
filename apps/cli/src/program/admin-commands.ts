import { Option, type Command } from 'commander';
import { client, command, lazily } from './options.js';

const templates = (): Promise<typeof import('../commands/templates.js')> =>
  import('../commands/templates.js');
const users = (): Promise<typeof import('../commands/users.js')> => import('../commands/users.js');
const backup = (): Promise<typeof import('../commands/backup.js')> => import('../commands/backup.js');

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

export function addAdminCommands(root: Command): void {
  const group = command(
    root,
    'user',
    'List and add users, link them to parties, and issue tokens.',
    'user add qa qa@example.com',
    'user token qa',
  );
  client(group, { usage: 'list', isDefault: true }, 'List users.', 'user list').action(
    lazily(async () => (await users()).list),
  );
  client(
    group,
    'add <id> <email>',
    'Add a user.',
    "user add qa qa@example.com --name 'Quality office' --role approver requester",
  )
    .option('--name <name>', 'as it is shown (default: the id)')
    .addOption(
      new Option('--role <role...>', 'what they may do')
        .choices(['admin', 'requester', 'approver', 'viewer', 'integration'])
        .default(['approver']),
    )
    .option('--party <party...>', 'parties that they also sign for')
    .action(lazily(async () => (await users()).add));
  client(
    group,
    'link <id> <party>',
    "Let a user sign for a party. 'status CYCLE --json' shows a party's id.",
    'user link qa file:quality-office.1a2b3c4d5e6f',
  ).action(lazily(async () => (await users()).link));
  client(group, 'token <id>', 'Issue a token, which is shown only now.', 'user token qa --name laptop')
    .option('--name <name>', 'what it is for')
    .action(lazily(async () => (await users()).token));

  client(
    command(root, 'audit', 'Check the record.', 'audit verify'),
    'verify [cycle]',
    'Find history entries and cycles that were changed or removed.',
    'audit verify',
    'audit verify release-7',
  ).action(lazily(async () => (await import('../commands/audit.js')).verify));

  command(
    root,
    'backup <file>',
    'Write all that is stored, as of one moment, while it runs.',
    'backup countersign.backup.gz',
  )
    .option('--data <dir>', "the local instance's data folder (default: MONGO_URL, else the nearest)")
    .action(lazily(async () => (await backup()).backUpTo));
  command(
    root,
    'restore <file>',
    'Restore a backup into the empty database at MONGO_URL.',
    'restore countersign.backup.gz',
  ).action(lazily(async () => (await backup()).restoreFrom));
}
