import { backUp, Database, restore } from '#database';
import { SetupError } from '#runtime';
import { CliError, EXIT } from '../cli-error.js';
import { findLocalInstance } from '../local/data-folder.js';
import { pluralize, print, printToStderr } from '../output/terminal.js';

async function withDatabase(url: string, work: (database: Database) => Promise<number>): Promise<string> {
  try {
    const database = await Database.connect(url);
    return pluralize(await work(database).finally(() => database.onApplicationShutdown()), 'document');
  } catch (error) {
    throw error instanceof SetupError ? new CliError(error.message) : error;
  }
}

export async function backUpTo(file: string, options: { data?: string }): Promise<void> {
  const url =
    (options.data === undefined && process.env.MONGO_URL) ||
    findLocalInstance(options.data ?? process.env.COUNTERSIGN_DATA)?.mongoUrl;
  if (!url) throw new CliError("Set MONGO_URL, or run this beside a running 'countersign up'.", EXIT.usage);
  print(`${await withDatabase(url, (database) => backUp(database, file))} written.`);
  printToStderr(
    "To use its webhooks, a restore also needs WEBHOOKS_ENCRYPTION_KEYS, or the data folder's webhooks.key.",
  );
}

export async function restoreFrom(
  file: string,
  { mongoUrl = process.env.MONGO_URL }: { mongoUrl?: string },
): Promise<void> {
  if (!mongoUrl)
    throw new CliError(
      "Set MONGO_URL to an empty database, or use 'countersign up --restore' on a new data folder.",
      EXIT.usage,
    );
  print(`${await withDatabase(mongoUrl, (database) => restore(database, file))} restored.`);
}
