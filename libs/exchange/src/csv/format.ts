import { limitError, ReadError, type Text } from '#part21';
import type { FileFormat } from '../file-format.js';
import type { Limits } from '../limits.js';

/** Property values in CSV. Almost any text parses as CSV, so a file is read as CSV only if the caller passes `csv`. */
export const csvFormat: FileFormat = {
  extensions: [],
  detect: ({ context }) => context.csv !== undefined,
  async read(file) {
    const { csv, limits, warn } = file.context;
    if (!csv) throw new TypeError('reading CSV needs the csv options');
    const { readValues } = await import('./read-values.js');
    const text = await file.text();
    const bytes = await readAll(text, limits);
    const { properties, errors, notes } = readValues(bytes, { ...csv, encoding: text.encoding });
    for (const message of notes) warn({ code: 'csv_assumption', message });
    if (errors.length > 0) throw new ReadError('syntax_error', errors.join('; '));
    return properties.map((property) => ({ ...property, place: {} }));
  },
};

async function readAll({ chunks }: Text, limits: Limits): Promise<Buffer> {
  const copies: Buffer[] = [];
  let bytes = 0;
  for await (const chunk of chunks) {
    bytes += chunk.length;
    if (bytes > limits.keptBytes)
      throw limitError(limits, 'keptBytes', 'the file needs too much memory to read');
    copies.push(Buffer.from(chunk));
  }
  return Buffer.concat(copies);
}
