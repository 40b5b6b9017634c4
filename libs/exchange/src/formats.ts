import { csvFormat } from './csv/format.js';
import type { FileFormat } from './file-format.js';
import { pdmFormat } from './pdm/format.js';
import { plcsFormat } from './plcs/format.js';
import { xmlFormat } from './xml/format.js';

/**
 * The formats that can be read. The first one that detects a file reads it. Part 21 formats go last, because their
 * first pass rejects any other kind of file.
 */
export const FORMATS: readonly FileFormat[] = [csvFormat, xmlFormat, plcsFormat, pdmFormat];
