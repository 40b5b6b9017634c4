import { Option, type Command } from 'commander';
import { clientCommand, command, lazyAction } from './options.js';

const users = (): Promise<typeof import('../commands/users.js')> => import('../commands/users.js');
const backup = (): Promise<typeof import('../commands/backup.js')> => import('../commands/backup.js');

export function addAdminCommands(root: Command): void {
  const group = command(
    root,
    'user',
    'List and add users, link them to parties, and issue tokens.',
    'user add qa qa@example.com',
    'user token qa',
  );
  clientCommand(group, { usage: 'list', isDefault: true }, 'List users.', 'user list').action(
    lazyAction(async () => (await users()).list),
  );
  clientCommand(
    group,
    'add <id> <email>',
    'Add a user.',
    "user add qa qa@example.com --name 'Quality office' --role approver requester",
  )
    .option('--name <name>', 'as it is shown (default: the id)')
    .addOption(
      new Option('--role <role...>', 'what they may do')
        .choices(['admin', 'requester', 'approver', 'quality', 'viewer', 'integration'])
        .default(['approver']),
    )
    .option('--party <party...>', 'parties that they also sign for')
    .action(lazyAction(async () => (await users()).add));
  clientCommand(
    group,
    'link <id> <party>',
    "Let a user sign for a party. 'status CYCLE --json' shows a party's id.",
    'user link qa file:quality-office.1a2b3c4d5e6f',
  ).action(lazyAction(async () => (await users()).link));
  clientCommand(group, 'token <id>', 'Issue a token, which is shown only now.', 'user token qa --name laptop')
    .option('--name <name>', 'what it is for')
    .action(lazyAction(async () => (await users()).token));

  clientCommand(
    command(root, 'audit', 'Check the record.', 'audit verify'),
    'verify [cycle]',
    'Find history entries and cycles that were changed or removed.',
    'audit verify',
    'audit verify release-7',
  ).action(lazyAction(async () => (await import('../commands/audit.js')).verify));

  command(
    command(root, 'events', 'Publish events again.', 'events republish --from 2026-03-01'),
    'republish',
    'Publish the events of a period again, from the histories. Consumers drop those that they have had.',
    'events republish --from 2026-03-01T09:00:00Z --to 2026-03-01T10:00:00Z',
  )
    .requiredOption('--from <time>', 'the first date or time')
    .option('--to <time>', 'the last date or time (default: now)')
    .option('--data <dir>', "the local instance's data folder (default: MONGO_URL, else the nearest)")
    .action(lazyAction(async () => (await import('../commands/events.js')).republish));

  command(
    root,
    'backup <file>',
    'Write all that is stored, as of one moment, while it runs.',
    'backup countersign.backup.gz',
  )
    .option('--data <dir>', "the local instance's data folder (default: MONGO_URL, else the nearest)")
    .action(lazyAction(async () => (await backup()).backUpTo));
  command(
    root,
    'restore <file>',
    'Restore a backup into the empty database at MONGO_URL.',
    'restore countersign.backup.gz',
  ).action(lazyAction(async () => (await backup()).restoreFrom));
}
