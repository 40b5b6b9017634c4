import { readFileSync } from 'node:fs';
import { Argument, Command, Option } from 'commander';
import { DECISIONS, STATUSES } from '#domain';
import { PACKAGE_ROOT } from '../package-paths.js';
import { addAdminCommands } from './admin-commands.js';
import { addHoldCommands } from './hold-commands.js';
import { clientCommand, command, lazyAction, wholeNumber } from './options.js';
import { addPropertyCommands } from './property-commands.js';
import { addTemplateCommands } from './template-commands.js';

const HELP_FOOTER = `
Clients talk to COUNTERSIGN_URL with COUNTERSIGN_TOKEN, or else to the local instance.
Exit codes: 0 done; 1 failed, refused, or not as required; 2 wrong usage.
'countersign help COMMAND' shows a command's options and examples.`;

export function program(): Command {
  const { version } = JSON.parse(readFileSync(new URL('package.json', PACKAGE_ROOT), 'utf8')) as {
    version: string;
  };
  const root = new Command('countersign')
    .description('Sign-off for engineering product data.')
    .version(version)
    .enablePositionalOptions()
    .exitOverride()
    .addHelpText('after', HELP_FOOTER);
  addFileCommands(root.commandsGroup('Files:'));
  addCycleCommands(root.commandsGroup('Approvals:'));
  addHoldCommands(root);
  addTemplateCommands(root);
  addPropertyCommands(root.commandsGroup('Properties and concessions:'));
  addServerCommands(root.commandsGroup('Running it:'));
  addAdminCommands(root);
  return root;
}

function addFileCommands(root: Command): void {
  const encoding = [
    '--encoding <name>',
    'for text that is neither UTF-8 nor Windows-1252, such as gb18030',
  ] as const;
  command(
    root,
    'inspect <files...>',
    'Show the approvals in exchange files. Needs no server.',
    'inspect gearbox.stp',
    'inspect *.stp --json --strict',
  )
    .option('--json', 'print one report a line')
    .option('--strict', 'exit with 1 on any finding')
    .option(...encoding)
    .action(lazyAction(async () => (await import('../commands/inspect.js')).inspect));

  clientCommand(
    root,
    'import <paths...>',
    'Import files, folders and zip archives. Run again, it does only the rest.',
    'import gearbox.stp',
    'import deliveries/ march.zip',
  )
    .option(...encoding)
    .addOption(
      new Option(
        '--dry-run',
        'show what it would bring, and what differs in cycles that have come back',
      ).conflicts('merge'),
    )
    .option('--merge', 'submit the new sign-offs of cycles that have come back')
    .option('--restricted', 'show the cycles only to their participants')
    .option('--parallel <n>', 'files to upload at once', wholeNumber(1, 64), 32)
    .action(lazyAction(async () => (await import('../commands/import.js')).importFiles));

  const form = (): Option =>
    new Option('--form <form>', 'for pdm: one approval with many sign-offs, or a child approval for each')
      .choices(['single', 'hierarchy'])
      .default('single');
  command(
    root,
    'convert <file>',
    "Write a file's approvals and properties in another format, to standard output. Needs no server.",
    'convert gearbox.stp --to plcs > gearbox-plcs.stp',
  )
    .addOption(
      new Option('--to <format>', 'the PDM schema, AP239 Part 21, or AP239 Domain Model XML')
        .choices(['pdm', 'plcs', 'xml'])
        .makeOptionMandatory(),
    )
    .addOption(form())
    .option(...encoding)
    .action(lazyAction(async () => (await import('../commands/convert.js')).convert));

  clientCommand(
    root,
    'export [cycle]',
    'Write a cycle, an item or an import as it stands now.',
    'export release-7 --format plcs -o release-7.stp',
    'export --item HG-200 --version C --format xml',
  )
    .addOption(
      new Option('--format <format>', 'csv is the table of signatures')
        .choices(['pdm', 'plcs', 'xml', 'csv'])
        .default('pdm'),
    )
    .addOption(form())
    .option('--item <id>', "an item's cycles and properties")
    .option('--version <version>', "the item's version")
    .option('--import <id>', 'all that an import brought')
    .option('-o, --output <file>', 'where to write (default: standard output)')
    .action(lazyAction(async () => (await import('../commands/export.js')).exportFile));
}

function addCycleCommands(root: Command): void {
  clientCommand(
    root,
    'status [cycle]',
    'Show a cycle, whether an item may ship, or the newest cycles.',
    'status',
    'status release-7 --watch',
    'status --item HG-200 --version C --require approved',
  )
    .option('--item <id>', "an item's id")
    .option('--version <version>', "the item's version")
    .option('--serial <serial>', 'the unit asked about, where a concession is limited to some')
    .option('--lot <lot>', 'its lot')
    .option('--search <words>', 'only cycles with these words in their title, items or approvers')
    .addOption(
      new Option(
        '--require <status>',
        "exit with 1 unless it has this status; 'positive' is either of the approved ones",
      ).choices([...STATUSES, 'positive']),
    )
    .option('--watch', 'keep showing it; with --require, until that is met or it is rejected')
    .action(lazyAction(async () => (await import('../commands/status.js')).status));

  clientCommand(root, 'inbox', 'List what is waiting for your signature.', 'inbox', 'inbox --watch')
    .option('--watch', 'keep showing it')
    .action(lazyAction(async () => (await import('../commands/inbox.js')).inbox));

  clientCommand(
    root,
    'sign <cycle> <approval>',
    'Approve, or reject.',
    'sign release-7 design',
    "sign release-7 stress --reject --comment 'Lug too thin'",
  )
    .addOption(
      new Option('--decision <decision>', 'approve, unless another option says otherwise').choices(DECISIONS),
    )
    .addOption(new Option('--reject', 'short for --decision reject').conflicts(['decision', 'concession']))
    .option('--concession <cycle/approval>', 'approve with this concession')
    .option('--comment <text>', 'goes into the record')
    .option('--approver <party>', 'the party to sign for, if you can sign for several')
    .option('--round <n>', 'refuse unless the approval is in this round', wholeNumber(1, 1e9))
    .action(lazyAction(async () => (await import('../commands/sign.js')).sign));

  clientCommand(
    root,
    'reassign <cycle> <approval> <from> <to>',
    'Ask someone else in place of an approver who has not signed.',
    'reassign release-7 stress stress chief',
  )
    .option('--reason <text>', 'goes into the record')
    .action(lazyAction(async () => (await import('../commands/change.js')).reassign));

  clientCommand(
    root,
    'remove-approver <cycle> <approval> <party>',
    'Remove an approver who has not signed.',
    "remove-approver release-7 stress chief --reason 'Not affected'",
  )
    .option('--reason <text>', 'goes into the record')
    .action(lazyAction(async () => (await import('../commands/change.js')).removeApprover));

  const changes = {
    withdraw: 'Withdraw an approval.',
    reopen: 'Start a new round of an approval, and of all that depends on it.',
    recompute: "Replace a file's status with the one that the rules give.",
  };
  for (const [verb, description] of Object.entries(changes)) {
    clientCommand(
      root,
      `${verb} <cycle> <approval>`,
      description,
      `${verb} release-7 design --reason 'Drawing changed'`,
    )
      .option('--reason <text>', 'goes into the record')
      .action(lazyAction(async () => (await import('../commands/change.js')).change.bind(null, verb)));
  }

  const cycleChanges = [
    ['cancel', 'Give up a whole request. A rejection in it goes on as a hold.', 'The part is redesigned'],
    [
      'accept',
      "As a quality user, vouch for the statuses in a file's cycle.",
      'Checked against the signed drawing',
    ],
  ] as const;
  for (const [verb, description, reason] of cycleChanges) {
    clientCommand(root, `${verb} <cycle>`, description, `${verb} release-7 --reason '${reason}'`)
      .requiredOption('--reason <text>', 'goes into the record')
      .action(lazyAction(async () => (await import('../commands/change.js')).changeCycle.bind(null, verb)));
  }
}

function addServerCommands(root: Command): void {
  command(
    root,
    'up',
    'Run all of Countersign on this machine, with its own Kafka, MongoDB and Redis.',
    'up --example',
    'up --data /srv/countersign --port 8080',
  )
    .option('--data <dir>', 'where everything is kept (default: .countersign)')
    .option('--port <n>', 'the port of the API', wholeNumber(1, 65_535), 4710)
    .option('--restore <file>', 'start a new data folder from a backup')
    .option('--example', 'put example data into a new data folder')
    .action(lazyAction(async () => (await import('../commands/up.js')).up));

  command(
    root,
    'serve',
    'Run one service, on KAFKA_BROKERS, MONGO_URL, REDIS_URL and PORT.',
    'serve approvals',
  )
    .addArgument(
      new Argument('<service>').choices(['gateway', 'ingestion', 'approvals', 'notifications', 'properties']),
    )
    .action(lazyAction(async () => (await import('../commands/serve.js')).serve));
}
