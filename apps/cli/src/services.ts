import {
  messageOf,
  AppConfig,
  SetupError,
  type RunningService,
  type ServiceName,
  type ServiceContext,
} from '#runtime';
import { CliError } from './cli-error.js';

type Start = (context: ServiceContext) => Promise<RunningService>;

export const APPS: Record<ServiceName, () => Promise<{ start: Start }>> = {
  gateway: () => import('../../gateway/src/gateway.module.js'),
  ingestion: () => import('../../ingestion/src/ingestion.module.js'),
  approvals: () => import('../../approvals/src/approvals.module.js'),
  properties: () => import('../../properties/src/properties.module.js'),
  notifications: () => import('../../notifications/src/notifications.module.js'),
};

export function configFrom(env: NodeJS.ProcessEnv): AppConfig {
  try {
    return AppConfig.from(env);
  } catch (error) {
    throw asFailure(error);
  }
}

export async function startApp(name: ServiceName, context: ServiceContext): Promise<RunningService> {
  const { start } = await APPS[name]();
  return start(context).catch((error: unknown) => {
    throw asFailure(error);
  });
}

function asFailure(error: unknown): unknown {
  return error instanceof SetupError ? new CliError(messageOf(error)) : error;
}

/** Resolves on the first of these signals. Later ones are ignored: npm passes Ctrl-C on a second time. */
export function stopSignal(): Promise<void> {
  return new Promise((resolve) => {
    for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.on(signal, () => resolve());
  });
}
