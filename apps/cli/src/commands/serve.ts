import { runService, type ServiceName } from '#runtime';
import { APPS } from '../services.js';

export async function serve(name: ServiceName): Promise<never> {
  return runService((await APPS[name]()).service);
}
