import {
  messageOf,
  Settings,
  SetupError,
  type RunningService,
  type ServiceName,
  type Surroundings,
} from '#runtime';
import { Failure } from './failure.js';

type Start = (surroundings: Surroundings) => Promise<RunningService>;

export const APPS: Record<ServiceName, () => Promise<{ start: Start }>> = {
  gateway: () => import('../../gateway/src/main.js'),
  ingestion: () => import('../../ingestion/src/main.js'),
  approvals: () => import('../../approvals/src/main.js'),
  properties: () => import('../../properties/src/main.js'),
  notifications: () => import('../../notifications/src/main.js'),
};

export function settingsFrom(env: NodeJS.ProcessEnv): Settings {
  try {
    return Settings.from(env);
  } catch (error) {
    throw asFailure(error);
  }
}

export async function startApp(name: ServiceName, surroundings: Surroundings): Promise<RunningService> {
  const { start } = await APPS[name]();
  return start(surroundings).catch((error: unknown) => {
    throw asFailure(error);
  });
}

function asFailure(error: unknown): unknown {
  return error instanceof SetupError ? new Failure(messageOf(error)) : error;
}

/** Resolves on the first of these signals. Later ones are ignored: npm passes Ctrl-C on a second time. */
export function stopSignal(): Promise<void> {
  return new Promise((resolve) => {
    for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.on(signal, () => resolve());
  });
}
