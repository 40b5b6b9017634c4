import { setTimeout as sleep } from 'node:timers/promises';
import { AppConfig, SetupError } from './app-config.js';
import { Logger, messageOf } from './logger.js';
import { startService, type RunningService, type ServiceDefinition } from './start-service.js';

/**
 * The time allowed for a graceful stop, within the 30 s that Kubernetes and Compose wait. Interrupted work is
 * done again later.
 */
const DRAIN_MS = 25_000;

/** Runs one service as this process, configured by the environment, until a signal stops it. */
export async function runService(definition: ServiceDefinition): Promise<never> {
  try {
    await runUntilStopped(definition, AppConfig.from(process.env));
  } catch (error) {
    if (!(error instanceof SetupError)) throw error;
    process.stderr.write(`countersign: ${messageOf(error).replace(/\p{Cc}/gu, ' ')}\n`);
    process.exit(1);
  }
  process.exit(0);
}

async function runUntilStopped(definition: ServiceDefinition, config: AppConfig): Promise<void> {
  const logger = Logger.open(config.env.LOG_LEVEL);
  const stopped = stopSignal();
  const onFatalError = (error: unknown): void => {
    logger.error('this process cannot go on', { service: definition.name, error });
    process.exit(1);
  };
  const service = await Promise.race([startService(definition, { config, logger, onFatalError }), stopped]);
  await stopped;
  if (service) await drain(service, logger.child({ service: definition.name }), DRAIN_MS);
}

export async function drain(service: RunningService, logger: Logger, timeoutMs: number): Promise<void> {
  const finished = await Promise.race([service.stop().then(() => true), sleep(timeoutMs, false)]);
  if (!finished) logger.warn('the work in hand was not finished in time; stopping without it', { timeoutMs });
}

/** Resolves on the first of these signals. Later ones are ignored: npm passes Ctrl-C on a second time. */
export function stopSignal(): Promise<void> {
  return new Promise((resolve) => {
    for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.on(signal, () => resolve());
  });
}
