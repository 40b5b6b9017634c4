import { timeSchema } from '#contracts';
import { endOf, startOf } from '#domain';
import { republishEvents } from '#messaging';
import { Logger } from '#runtime';
import { CliError, EXIT } from '../cli-error.js';
import { findLocalInstance } from '../local/data-folder.js';
import { pluralize, print } from '../output/terminal.js';
import { APPS, configFrom, toCliError } from '../services.js';

interface RepublishOptions {
  readonly from: string;
  readonly to?: string;
  readonly data?: string;
}

export async function republish({ from, to, data }: RepublishOptions): Promise<void> {
  const period = {
    from: startOf(parseTime('--from', from)),
    to: to === undefined ? Date.now() : endOf(parseTime('--to', to)),
  };
  if (period.from > period.to)
    throw new CliError('--from must not be after --to, or in the future.', EXIT.usage);
  const config = configFrom({ ...process.env, ...localServers(data) });
  const apps = await Promise.all(Object.values(APPS).map((load) => load()));
  const aggregates = apps.flatMap((app) => app.aggregates ?? []);
  const counts = await republishEvents(aggregates, period, { config, logger: Logger.open('silent') }).catch(
    (error: unknown) => {
      throw toCliError(error);
    },
  );
  for (const [history, count] of counts) print(`${history}: ${pluralize(count, 'event')} published again.`);
}

function parseTime(option: string, text: string): string {
  const parsed = timeSchema.safeParse(text);
  if (parsed.success) return parsed.data;
  throw new CliError(
    `${option} must be a date or a time, such as 2026-03-01 or 2026-03-01T09:30:00Z.`,
    EXIT.usage,
  );
}

/** The servers of a running `countersign up`, unless the environment names those of a deployment. */
function localServers(data: string | undefined): NodeJS.ProcessEnv {
  if (data === undefined && process.env.MONGO_URL) return {};
  const local = findLocalInstance(data ?? process.env.COUNTERSIGN_DATA);
  if (!local)
    throw new CliError(
      "Run this with a service's environment, or beside a running 'countersign up'.",
      EXIT.usage,
    );
  return { KAFKA_BROKERS: local.kafkaBrokers.join(), MONGO_URL: local.mongoUrl, REDIS_URL: local.redisUrl };
}
