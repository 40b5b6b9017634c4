import type { FileHandle } from 'node:fs/promises';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { Injectable, type StreamableFile } from '@nestjs/common';
import type { FastifyReply } from 'fastify';
import type { ExportQuery } from '#contracts';
import { pagesOf } from '#database';
import { citedPropertyIds, watchedPropertyIds, type Cycle, type Time } from '#domain';
import { loadExporter } from '#exchange';
import { PropertyQueries } from '#queries';
import { openScratchFile } from '#runtime';
import { download } from '../http/download.js';
import { CSV_HEADER, signatureRows } from './signatures-csv.js';

const FILE_TYPES = {
  pdm: ['stp', 'model/step'],
  plcs: ['stp', 'model/step'],
  xml: ['xml', 'application/xml'],
  csv: ['csv', 'text/csv; charset=utf-8'],
} as const;

export interface ExportContents {
  readonly name: string;
  readonly timeStamp: Time;
  readonly cycles: AsyncIterable<readonly Cycle[]> | Iterable<readonly Cycle[]>;
  /** Properties to export in addition to those that the cycles' concessions cite or depend on. */
  readonly propertyIds: readonly string[];
}

/**
 * Writes an export to a scratch file, then streams it. The file is finished first, so that the response headers
 * can list what the format could not hold.
 */
@Injectable()
export class ExportService {
  constructor(private readonly properties: PropertyQueries) {}

  async export(reply: FastifyReply, contents: ExportContents, query: ExportQuery): Promise<StreamableFile> {
    const file = await openScratchFile();
    try {
      if (query.format === 'csv') await writeCsv(file, contents);
      else reply.headers(await this.write(file, contents, { ...query, format: query.format }));
    } catch (error) {
      await file.close();
      throw error;
    }
    const stream = file.createReadStream({ start: 0 });
    reply.raw.once('close', () => stream.destroy());
    const [extension, type] = FILE_TYPES[query.format];
    return download(stream, `${contents.name}.${extension}`, type);
  }

  private async write(
    file: FileHandle,
    contents: ExportContents,
    { format, form }: ExportQuery & { format: 'pdm' | 'plcs' | 'xml' },
  ): Promise<Record<string, string>> {
    const { Export } = await loadExporter();
    const out = new Export({
      format,
      form: format === 'pdm' ? form : 'single',
      timeStamp: contents.timeStamp,
    });
    const propertyIds = new Set(contents.propertyIds);
    for await (const cycles of contents.cycles) {
      for (const id of [...citedPropertyIds(cycles), ...watchedPropertyIds(cycles)]) propertyIds.add(id);
      for (const cycle of cycles) await file.appendFile(await out.cycle(cycle)).then(() => nextTurn());
    }
    for (const id of [...propertyIds].sort()) {
      for (const { subject, property } of await this.properties.getAll([id])) {
        for await (const values of pagesOf((page) =>
          this.properties.valuesOf(id, { ...page, order: 'oldest' }),
        ))
          await file.appendFile(await out.property({ subject, property, values }));
      }
    }
    await file.appendFile(out.finish());
    return {
      'countersign-only-in-notes': out.losses.onlyInNotes.join(', '),
      'countersign-left-out': out.losses.leftOut.join(', '),
    };
  }
}

async function writeCsv(file: FileHandle, { cycles }: ExportContents): Promise<void> {
  await file.appendFile(CSV_HEADER);
  for await (const page of cycles) await file.appendFile(page.map(signatureRows).join(''));
}
