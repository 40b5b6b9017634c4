import { randomBytes } from 'node:crypto';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import {
  Logger,
  messageOf,
  SERVICES,
  stopSignal,
  type RunningService,
  type ServiceContext,
  type ServiceName,
} from '#runtime';
import { CliError, EXIT } from '../cli-error.js';
import { ApiClient, ApiError } from '../client/api.js';
import { restoreFrom } from '../commands/backup.js';
import { printToStderr } from '../output/terminal.js';
import { APPS, configFrom, startApp } from '../services.js';
import { DataFolder, DEFAULT_FOLDER, type Secrets } from './data-folder.js';
import { EXAMPLE_APPROVERS, seedExample } from './example.js';
import type { LocalServer } from './local-server.js';
import { LocalServers } from './local-servers.js';
import { isFree, LOOPBACK } from './ports.js';
import { webhookKeys } from './webhook-keys.js';
import { printWelcome } from './welcome.js';

const DRAIN_MS = 10_000;

export interface UpOptions {
  data?: string;
  port: number;
  example?: boolean;
  restore?: string;
}

/** Starts one service with the given environment, and resolves once the service is ready. */
export type ServiceStarter = (
  name: ServiceName,
  env: NodeJS.ProcessEnv,
  context: Omit<ServiceContext, 'config'>,
) => Promise<RunningService>;

export const startInProcess: ServiceStarter = (name, env, context) =>
  startApp(name, { ...context, config: configFrom(env) });

/** Runs Kafka, MongoDB, Redis and the five services until a signal stops them, then exits the process. */
export async function runLocalDeployment(options: UpOptions, startService: ServiceStarter): Promise<never> {
  const stopped = stopSignal();
  const deployment = new LocalDeployment(
    DataFolder.claim(options.data ?? (process.env.COUNTERSIGN_DATA || DEFAULT_FOLDER)),
    options,
    startService,
  );
  try {
    await Promise.race([deployment.start().then(() => stopped), stopped, deployment.failed]);
    printToStderr('Stopping...');
  } finally {
    await deployment.stop();
  }
  process.exit(EXIT.ok);
}

/** The servers and services of one data folder. The servers are child processes. */
class LocalDeployment {
  private fail: (error: unknown) => void = () => undefined;
  readonly failed = new Promise<never>((_, reject) => (this.fail = reject));
  private readonly servers: LocalServers;
  private readonly services = new Map<ServiceName, RunningService>();

  constructor(
    private readonly folder: DataFolder,
    private readonly options: UpOptions,
    private readonly startService: ServiceStarter,
  ) {
    this.servers = new LocalServers(folder.path, process.env, (server) => this.restart(server));
    process.on('uncaughtException', this.fail);
  }

  async start(): Promise<void> {
    const { folder } = this;
    const { port, example } = this.options;
    if (!(await isFree(port, process.env.HOST)))
      throw new CliError(
        `Port ${port} is taken: stop what is using it, or choose another with --port (npm start -- --port ${port + 1}).`,
      );
    const url = `http://${LOOPBACK}:${port}`;
    let secrets = folder.secrets ?? {
      adminToken: newToken(),
      exampleWanted: example && this.options.restore === undefined,
    };
    folder.saveSecrets(secrets);

    if (process.env.KAFKA_BROKERS && !process.env.MONGO_URL && !process.env.COUNTERSIGN_PREFIX)
      printToStderr(
        "KAFKA_BROKERS is set, but the database is this folder's own. If another Countersign uses those brokers, stop this one and set COUNTERSIGN_PREFIX: it would take that one's messages.",
      );
    printToStderr('Starting Kafka, MongoDB and Redis...');
    const [addresses] = await Promise.all([this.servers.start(), ...SERVICES.map((name) => APPS[name]())]);
    if (this.options.restore !== undefined)
      await restoreFrom(this.options.restore, { mongoUrl: addresses.MONGO_URL });
    printToStderr('Starting the services...');
    const env = {
      PUBLIC_URL: url,
      ...process.env,
      ...addresses,
      COUNTERSIGN_DATA: folder.path,
      WEBHOOKS_ENCRYPTION_KEYS: webhookKeys(folder.path, process.env.WEBHOOKS_ENCRYPTION_KEYS),
    };
    const logger = Logger.open(configFrom(env).env.LOG_LEVEL, join(folder.path, 'services.log'));
    const onFatalError = (error: unknown): void =>
      this.fail(new CliError(`A service cannot go on (${messageOf(error)}): start again.`));
    // Switching to an example user needs no password, so it is allowed only if no other machine can connect.
    const allowExampleUsers =
      (secrets.exampleWanted ?? secrets.exampleTokens) && !process.env.HOST && !process.env.PUBLIC_URL;
    const startOne = async (name: ServiceName, { adminToken }: Secrets): Promise<void> => {
      const serviceEnv =
        name === 'gateway'
          ? {
              PORT: String(port),
              COUNTERSIGN_ADMIN_TOKEN: adminToken,
              COUNTERSIGN_EXAMPLE_USERS: allowExampleUsers
                ? ['admin', ...Object.keys(EXAMPLE_APPROVERS)].join()
                : undefined,
            }
          : { PORT: '0', HOST: LOOPBACK };
      this.services.set(
        name,
        await this.startService(name, { ...env, ...serviceEnv }, { logger, onFatalError }),
      );
    };
    await Promise.all(SERVICES.map((name) => startOne(name, secrets)));

    if (await isRevoked(new ApiClient(url, secrets.adminToken))) {
      secrets = { ...secrets, adminToken: newToken() };
      folder.saveSecrets(secrets);
      await this.services.get('gateway')?.stop();
      await startOne('gateway', secrets);
    }
    const { adminToken } = secrets;
    const exampleTokens = secrets.exampleWanted
      ? await seedExample(new ApiClient(url, adminToken))
      : secrets.exampleTokens;
    folder.saveSecrets({ adminToken, exampleTokens });
    const instance = {
      url,
      adminToken,
      kafkaBrokers: addresses.KAFKA_BROKERS.split(/\s*,\s*/),
      mongoUrl: addresses.MONGO_URL,
      redisUrl: addresses.REDIS_URL,
      exampleTokens,
    };
    await printWelcome(instance, folder.path, this.options.data);
    folder.saveInstance(instance);
  }

  async stop(): Promise<void> {
    const stopping = Promise.allSettled([...this.services.values()].map((service) => service.stop()));
    if (!(await Promise.race([stopping, sleep(DRAIN_MS, null)])))
      printToStderr('Some work in hand was not finished in time. It is done again at the next start.');
    await this.servers.stop();
    this.folder.release();
  }

  private restart(server: LocalServer): void {
    printToStderr(`${server.definition.name} has stopped. Starting it again...`);
    server.start().catch(this.fail);
  }
}

function newToken(): string {
  return `cs_${randomBytes(32).toString('base64url')}`;
}

function isRevoked(api: ApiClient): Promise<boolean> {
  return api.get('/v1/me').then(
    () => false,
    (error: unknown) => error instanceof ApiError && error.status === 401,
  );
}
