import { runLocalDeployment, startInProcess, type UpOptions } from '../local/local-deployment.js';

/** `countersign up`: runs every service in this process. */
export function up(options: UpOptions): Promise<never> {
  return runLocalDeployment(options, startInProcess);
}
