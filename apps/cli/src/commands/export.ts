import { createWriteStream } from 'node:fs';
import { pipeline } from 'node:stream/promises';
import type { Format, PdmForm } from '#exchange';
import { path } from '../client/api.js';
import { connect, type ClientOptions } from '../client/connect.js';
import { errorCode, EXIT, CliError } from '../cli-error.js';
import { printLosses } from '../output/losses.js';

export interface ExportOptions extends ClientOptions {
  format: Format | 'csv';
  form: PdmForm;
  item?: string;
  version?: string;
  import?: string;
  output?: string;
}

export async function exportFile(cycleId: string | undefined, options: ExportOptions): Promise<void> {
  const { format, form, item, version, output } = options;
  if ([cycleId, item, options.import].filter((given) => given !== undefined).length !== 1)
    throw new CliError('Name one of: a cycle, --item, --import.', EXIT.usage);
  const route =
    cycleId !== undefined
      ? path`/v1/cycles/${cycleId}/export`
      : options.import !== undefined
        ? path`/v1/imports/${options.import}/export`
        : '/v1/items/export';
  const response = await connect(options).stream(route, { format, form, id: item, version });
  await pipeline(response, output === undefined ? process.stdout : createWriteStream(output), {
    end: output !== undefined,
  }).catch((error: unknown) => {
    throw new CliError(`The export could not be written whole (${errorCode(error)}).`);
  });
  const listInHeader = (header: string): string[] =>
    response.headers[header]?.toString().split(', ').filter(Boolean) ?? [];
  printLosses({
    onlyInNotes: listInHeader('countersign-only-in-notes'),
    leftOut: listInHeader('countersign-left-out'),
  });
}
