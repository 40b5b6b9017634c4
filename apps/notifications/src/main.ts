import { runService } from '#runtime';
import { service } from './service.js';

await runService(service);
