import { decodeText } from './input/encodings.js';
import type { Text } from './input/text.js';
import { InstanceNames } from './instance-names.js';
import type { ReadLimits } from './limits.js';
import { LongRecordCache } from './parse/long-record-cache.js';
import { RecordParser, type ParseContext } from './parse/record-parser.js';
import type { Instance, PartialEntity, Value } from './parse/value.js';
import { ReadError, type Warn } from './read-error.js';
import { IdSet } from './scan/id-set.js';
import { KeptRecords } from './scan/kept-records.js';
import { KeywordSet } from './scan/keyword-set.js';
import { Scanner } from './scan/scanner.js';
import { Scratch } from './scratch/scratch.js';

const NOT_PLAIN = /[\r\n\x80-\xff]/;

export interface Part21Options {
  /** The entities to keep. Every other instance is counted and skipped. */
  readonly keywords: KeywordSet;
  readonly limits: ReadLimits;
  readonly warn: Warn;
}

export interface Header {
  readonly schemas: readonly string[];
  readonly originatingSystem: string | null;
}

/** An ISO 10303-21 file that has been scanned to its end. Instances are parsed when they are asked for. */
export class Part21File {
  /** Holds the kept records, and every index that grows with the file, until `close`. */
  readonly scratch = new Scratch();
  private readonly names = new InstanceNames();
  private readonly kept = new KeptRecords(this.scratch);
  private readonly longRecords = new LongRecordCache();
  private readonly requested = new IdSet();
  private requests = 0;
  private readonly context: ParseContext;
  private readonly scanner: Scanner;
  private encoding: string | undefined;

  constructor(options: Part21Options) {
    this.context = { names: this.names, limits: options.limits, warn: options.warn };
    this.scanner = new Scanner({ ...options, names: this.names, kept: this.kept });
  }

  /** Scans the whole text. After a ReadError, `header` and `instances` describe the text up to the error. */
  async scan(text: Text): Promise<void> {
    this.encoding = text.encoding;
    for await (const chunk of text.chunks) this.scanner.push(chunk);
    this.scanner.end();
    const line = this.scanner.firstLineNotUtf8;
    if (line === null || (text.encoding !== undefined && !/^utf-?8$/i.test(text.encoding))) return;
    this.encoding = undefined;
    const message =
      'some text is not UTF-8, and is read as Windows-1252. If names look wrong, give the encoding';
    this.context.warn({ code: 'encoding_assumed', message, line });
  }

  /** Requests an instance of any type. `get` returns it once `fetch` has run. */
  request(id: number): void {
    if (this.defines(id) && !this.kept.has(id) && this.requested.add(id)) this.requests++;
  }

  /** Loads the requested instances that the scan did not keep, in a second pass that stops at the last of them. */
  async fetch(open: () => Promise<Text>): Promise<void> {
    if (this.requests === 0) return;
    const scanner = new Scanner({
      ...this.context,
      warn: () => undefined,
      keywords: new KeywordSet([]),
      wanted: (id) => {
        const wanted = this.requested.has(id);
        if (wanted) this.requests--;
        return wanted;
      },
      kept: this.kept,
    });
    for await (const chunk of (await open()).chunks) {
      scanner.push(chunk);
      if (this.requests === 0) return;
    }
    scanner.end();
  }

  /** Frees the scratch space. Afterwards only `header` and `instances` may be used. */
  close(): void {
    this.scratch.close();
    this.longRecords.clear();
  }

  get instances(): number {
    return this.scanner.instances;
  }

  header(): Header {
    const schemas = this.headerEntry('FILE_SCHEMA').flat();
    const system = this.headerEntry('FILE_NAME')[5];
    return {
      schemas: schemas.filter((schema) => typeof schema === 'string'),
      originatingSystem: typeof system === 'string' ? system : null,
    };
  }

  defines(id: number): boolean {
    return this.scanner.defined.has(id);
  }

  /** The address of an instance that the REFERENCE section places in another file. */
  addressOf(id: number): string | undefined {
    return this.scanner.external.get(id);
  }

  refOf(id: number): string {
    return this.names.refOf(id);
  }

  /** The ids of an entity's kept instances, in file order. A complex instance is listed under its first kept entity name. */
  idsOf(type: string): Iterable<number> {
    return this.kept.idsOf(type);
  }

  /** Undefined if the instance was not kept. */
  get(id: number): Instance | undefined {
    const parsed = this.longRecords.get(id);
    if (parsed) return parsed;
    const record = this.kept.get(id);
    if (!record) return undefined;
    const { line } = record;
    const { complex, parts } = this.parse(record.body, line, id);
    const instance = { id, line, complex, parts };
    this.longRecords.offer(instance, record.body.length);
    return instance;
  }

  private parse(body: string, line: number, id?: number): { complex: boolean; parts: PartialEntity[] } {
    const text = NOT_PLAIN.test(body)
      ? decodeText(Buffer.from(body.replace(/[\r\n]/g, ''), 'latin1'), this.encoding)
      : body;
    return new RecordParser(text, line, id, this.context).parse();
  }

  /** No approval depends on the header, so a garbled entry is only a warning. */
  private headerEntry(name: string): readonly Value[] {
    const entry = this.scanner.header.get(name);
    try {
      return (entry && this.parse(entry.body, entry.line).parts[0]?.parameters) ?? [];
    } catch (error) {
      if (!(error instanceof ReadError)) throw error;
      this.context.warn({ code: 'misprint', message: error.message, ...error.place });
      return [];
    }
  }
}
