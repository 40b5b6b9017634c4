import { setTimeout as sleep } from 'node:timers/promises';
import { Logger, type RunningService, type ServiceName } from '#runtime';
import { EXIT } from '../cli-error.js';
import { configFrom, startApp, stopSignal } from '../services.js';

/** Within the 30 s that Kubernetes and Compose are told to wait. Work that is cut short is done again. */
const DRAIN_MS = 25_000;

export async function serve(name: ServiceName): Promise<never> {
  const config = configFrom(process.env);
  const logger = Logger.open(config.env.LOG_LEVEL);
  const stopped = stopSignal();
  const onFatalError = (error: unknown): void => {
    logger.error('this process cannot go on', { service: name, error });
    process.exit(EXIT.failed);
  };
  const service = await Promise.race([startApp(name, { config, logger, onFatalError }), stopped]);
  await stopped;
  if (service) await drain(service, logger.child({ service: name }), DRAIN_MS);
  process.exit(EXIT.ok);
}

export async function drain(service: RunningService, logger: Logger, timeoutMs: number): Promise<void> {
  const finished = await Promise.race([service.stop().then(() => true), sleep(timeoutMs, false)]);
  if (!finished) logger.warn('the work in hand was not finished in time; stopping without it', { timeoutMs });
}
