import { setTimeout as sleep } from 'node:timers/promises';
import { Log, type ServiceName } from '#runtime';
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
  await Promise.race([service?.stop(), sleep(DRAIN_MS)]);
  process.exit(EXIT.ok);
}
