import 'reflect-metadata';
import { Global, Module, type Type } from '@nestjs/common';

import type { CustomTransportStrategy } from '@nestjs/microservices';
import type { FastifyAdapter, NestFastifyApplication } from '@nestjs/platform-fastify';
import { PeriodicTasks } from './periodic-tasks.js';
import { HealthController } from './health.controller.js';
import { Health } from './health.js';
import { Logger } from './logger.js';
import { SERVICES, AppConfig, SetupError, type ServiceName } from './app-config.js';

const FIRST_PORT = 4710;

export interface ServiceContext {
  readonly config: AppConfig;
  readonly logger: Logger;
  /** Called on a fault that only a restart can fix. */
  readonly onFatalError: (error: unknown) => void;
}

export interface RunningService {
  /** Finishes the work in progress, then closes all connections. */
  stop(): Promise<void>;
}

export interface ServiceDefinition {
  readonly name: ServiceName;
  readonly module: Type;
  /** The provider that feeds the module's message handlers, if it has any. */
  readonly transport?: Type<CustomTransportStrategy>;
  readonly createAdapter?: (config: AppConfig) => FastifyAdapter;
  readonly configure?: (config: AppConfig, app: NestFastifyApplication) => Promise<void>;
}

@Global()
@Module({ controllers: [HealthController] })
class RuntimeModule {}

/** Resolves once the service is ready: connected, migrated, in its consumer groups, and listening. */
export async function startService(
  service: ServiceDefinition,
  { config, logger: parentLogger, onFatalError }: ServiceContext,
): Promise<RunningService> {
  // Loaded here, so that a reader thread or a command that only uses storage does not load a web server.
  const [{ NestFactory }, fastify] = await Promise.all([
    import('@nestjs/core'),
    import('@nestjs/platform-fastify'),
  ]);
  const logger = parentLogger.child({ service: service.name });
  const health = new Health(onFatalError);
  const providers = [
    { provide: AppConfig, useValue: config },
    { provide: Logger, useValue: logger },
    { provide: Health, useValue: health },
    PeriodicTasks,
  ];
  const root = { module: RuntimeModule, imports: [service.module], providers, exports: providers };
  const options = { logger: logger.forNest(), abortOnError: false, bodyParser: false };
  const app = await NestFactory.create<NestFastifyApplication>(
    root,
    service.createAdapter?.(config) ?? new fastify.FastifyAdapter(),
    options,
  );
  await service.configure?.(config, app);
  if (service.transport) app.connectMicroservice({ strategy: app.get(service.transport) });

  const { HOST, PORT = FIRST_PORT + SERVICES.indexOf(service.name) } = config.env;
  await app.listen(PORT, HOST).catch((error: NodeJS.ErrnoException) => {
    throw error.code === 'EADDRINUSE'
      ? new SetupError(`port ${PORT} is taken: stop what is using it, or set PORT to another`)
      : error;
  });
  await app.startAllMicroservices();
  health.running = true;
  logger.info('ready', { url: await app.getUrl() });
  return {
    async stop() {
      health.running = false;
      // Closing ends only the connections that are idle now. A busy one would be kept alive after its answer.
      app.getHttpServer().keepAliveTimeout = 1;
      await app.close();
      logger.info('stopped');
    },
  };
}
