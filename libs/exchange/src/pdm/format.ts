import type { FileFormat } from '../file-format.js';
import { entityNames } from '../step/entities.js';
import { readPdm } from './read.js';
import { PDM } from './schema.js';

/**
 * Part 21 in the PDM schema, AP203, AP209, AP214 or AP242. It is the fallback for every file that no other format
 * detects, and the usual case, so its reader is always loaded.
 */
export const pdmFormat: FileFormat = {
  extensions: ['stp', 'step', 'p21', 'stpz', 'stp21'],
  firstPassEntities: entityNames(Object.values(PDM)),
  detect: () => true,
  read: async (file) => readPdm(await file.firstPass(), () => file.text(), file.context),
};
