import { Argument, Option, type Command } from 'commander';
import { clientCommand, command, lazyAction, wholeNumber } from './options.js';

const properties = (): Promise<typeof import('../commands/properties.js')> =>
  import('../commands/properties.js');
const concession = (): Promise<typeof import('../commands/concession.js')> =>
  import('../commands/concession.js');
const version = ['--version <version>', "the item's version"] as const;

export function addPropertyCommands(root: Command): void {
  addProperties(
    command(
      root,
      'properties',
      'Show, add and import measured and required values.',
      'properties HG-200-0017',
      'properties import inspection.csv',
    ),
  );
  addConcession(
    command(
      root,
      'concession',
      'Draft, amend, evaluate and use concessions.',
      'concession draft p-3f9a... --approver chief',
    ),
  );
  clientCommand(
    root,
    'coverage <item>',
    'Show whether a concession covers an item.',
    'coverage HG-200-0017',
    'coverage HG-200 --version C --lot L7 --require',
  )
    .option(...version)
    .option('--serial <serial>', 'the unit asked about')
    .option('--lot <lot>', 'its lot')
    .option('--at <time>', 'the time to hold against periods (default: now)')
    .option('--require', 'exit with 1 unless it is covered')
    .action(lazyAction(async () => (await concession()).coverage));
}

function addProperties(group: Command): void {
  clientCommand(
    group,
    { usage: 'show <subject>', isDefault: true },
    "Show a subject's properties.",
    'properties HG-200-0017',
  )
    .option(...version)
    .action(lazyAction(async () => (await properties()).showProperties));

  clientCommand(
    group,
    'history <property-id>',
    "Show a property's values over time.",
    'properties history p-3f9a... --from 2026-01-01',
  )
    .option('--from <time>', 'only values made at or after this')
    .option('--to <time>', 'only values made at or before this')
    .action(lazyAction(async () => (await properties()).showValues));

  clientCommand(
    group,
    'add <subject> <property> <value> [unit]',
    'Add a measured value.',
    'properties add AC-104 Operating_temperature 31 °C',
  )
    .option(...version)
    .option('--at <time>', 'when it was measured (default: now)')
    .action(lazyAction(async () => (await properties()).addReading));

  clientCommand(
    group,
    'import <file>',
    'Import values from CSV: all of them, or none.',
    'properties import inspection.csv --dry-run',
    'properties import lab.csv --decimal comma --date-order dmy',
  )
    .option('--encoding <name>', 'for text that is neither UTF-8 nor Windows-1252')
    .addOption(new Option('--decimal <mark>', 'for numbers such as 1,234').choices(['point', 'comma']))
    .addOption(new Option('--date-order <order>', 'for dates such as 01/02/2026').choices(['dmy', 'mdy']))
    .option('--time-zone <zone>', 'for times with no offset (default: UTC)')
    .option('--dry-run', 'show what would be imported. Needs no server')
    .action(lazyAction(async () => (await properties()).importValues));
}

function addConcession(group: Command): void {
  clientCommand(
    group,
    'draft <property-id>',
    'Start a concession for a nonconforming property, with its reading as evidence.',
    "concession draft p-3f9a... --approver chief --because 'The bush takes it up'",
  )
    .requiredOption('--approver <party...>', 'who must grant it')
    .option('--because <text>', 'why the departure is acceptable')
    .option('--terms <file>', 'JSON with its conditions, period, serials, serialRanges, lots and quantity')
    .option('--attach <file...>', 'documents to upload with it')
    .action(lazyAction(async () => (await concession()).draft));

  clientCommand(
    group,
    'amend <cycle> <approval> <terms-file>',
    'Replace its terms, which starts a new round.',
    'concession amend c-17 concession terms.json',
  )
    .option('--reason <text>', 'goes into the record')
    .action(lazyAction(async () => (await concession()).amend));

  clientCommand(
    group,
    'evaluate <cycle> <approval>',
    'Say whether a text condition holds.',
    "concession evaluate c-17 concession 0 true --comment 'Placard fitted'",
  )
    .argument('<condition>', 'its position, from 0', wholeNumber(0, 999))
    .addArgument(new Argument('<result>').choices(['true', 'false', 'unknown']))
    .option('--comment <text>', 'goes into the record')
    .action(lazyAction(async () => (await concession()).evaluate));

  clientCommand(
    group,
    'use <cycle> <approval>',
    'Draw on its quantity.',
    'concession use c-17 concession --serial 0017',
  )
    .option('--quantity <n>', 'how many', wholeNumber(1, 1e9), 1)
    .option('--serial <serial>', 'the unit that it is used for')
    .option('--lot <lot>', 'its lot')
    .option('--reference <text>', 'a delivery note or work order')
    .action(lazyAction(async () => (await concession()).use));
}
