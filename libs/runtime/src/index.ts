export { Chores } from './chores.js';
export { derivedId, sha256 } from './digest.js';
export { HealthController } from './health.controller.js';
export { Health } from './health.js';
export { Log, messageOf } from './log.js';
export { metrics, METRICS_TYPE, MetricsController, metricsText } from './metrics.js';
export { SERVICES, Settings, SetupError, type Environment, type ServiceName } from './settings.js';
export { startService, type RunningService, type Surroundings } from './start-service.js';
export { openScratchFile } from './scratch-file.js';
