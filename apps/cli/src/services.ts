import type { AggregateDefinition } from '#messaging';
import {
  AppConfig,
  messageOf,
  SetupError,
  startService,
  type RunningService,
  type ServiceContext,
  type ServiceDefinition,
  type ServiceName,
} from '#runtime';
import { CliError } from './cli-error.js';

interface App {
  readonly service: ServiceDefinition;
  readonly aggregates?: readonly AggregateDefinition<unknown>[];
}

export const APPS: Record<ServiceName, () => Promise<App>> = {
  gateway: () => import('../../gateway/src/service.js'),
  ingestion: () => import('../../ingestion/src/service.js'),
  approvals: () => import('../../approvals/src/service.js'),
  properties: () => import('../../properties/src/service.js'),
  notifications: () => import('../../notifications/src/service.js'),
};

export function configFrom(env: NodeJS.ProcessEnv): AppConfig {
  try {
    return AppConfig.from(env);
  } catch (error) {
    throw toCliError(error);
  }
}

export async function startApp(name: ServiceName, context: ServiceContext): Promise<RunningService> {
  const { service } = await APPS[name]();
  return startService(service, context).catch((error: unknown) => {
    throw toCliError(error);
  });
}

export function toCliError(error: unknown): unknown {
  return error instanceof SetupError ? new CliError(messageOf(error)) : error;
}
