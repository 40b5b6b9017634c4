export { isLoopback, isPlainlyPrivate, isPublicAddress } from './addresses.js';
export { SERVICES, AppConfig, SetupError, type Environment, type ServiceName } from './app-config.js';
export { batchCalls } from './batch-calls.js';
export { ClientCredentials } from './client-credentials.js';
export { derivedId, sha256 } from './digest.js';
export { HealthController } from './health.controller.js';
export { Health } from './health.js';
export { DecryptionError, type Keyring } from './keyring.js';
export { Logger, messageOf } from './logger.js';
export { metrics, METRICS_TYPE, MetricsController, metricsText } from './metrics.js';
export { PeriodicTasks } from './periodic-tasks.js';
export { runService, stopSignal } from './run-service.js';
export { openScratchFile } from './scratch-file.js';
export {
  startService,
  type RunningService,
  type ServiceContext,
  type ServiceDefinition,
} from './start-service.js';
