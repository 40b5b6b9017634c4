import { setTimeout as sleep } from 'node:timers/promises';
import { Log, type RunningService, type ServiceName } from '#runtime';
import { EXIT } from '../failure.js';
import { settingsFrom, startApp, stopSignal } from '../services.js';

/** Within the 30 s that Kubernetes and Compose are told to wait. Work that is cut short is done again. */
const DRAIN_MS = 25_000;

export async function serve(name: ServiceName): Promise<never> {
  const settings = settingsFrom(process.env);
  const log = Log.open(settings.env.LOG_LEVEL);
  const stopped = stopSignal();
  const giveUp = (error: unknown): void => {
    log.error('this process cannot go on', { service: name, error });
    process.exit(EXIT.failed);
  };
  const service = await Promise.race([startApp(name, { settings, log, giveUp }), stopped]);
  await stopped;
  if (service) await drain(service, log.child({ service: name }), DRAIN_MS);
  process.exit(EXIT.ok);
}

export async function drain(service: RunningService, log: Log, patienceMs: number): Promise<void> {
  const finished = await Promise.race([service.stop().then(() => true), sleep(patienceMs, false)]);
  if (!finished) log.warn('the work in hand was not finished in time; stopping without it', { patienceMs });
}
