import { isUtf8 } from 'node:buffer';
import { decodeText } from '../input/encodings.js';
import type { InstanceNames } from '../instance-names.js';
import { limitError, type ReadLimits } from '../limits.js';
import { ReadError, type Place, type Warn } from '../read-error.js';
import { CLOSE, CR, LF, OPEN } from './ascii.js';
import { IdSet } from './id-set.js';
import type { KeptRecords } from './kept-records.js';
import type { KeywordSet } from './keyword-set.js';
import {
  scanPlainRecords,
  SENTINEL,
  matchComplexInstance,
  type Cursor,
  type PlainRecordSink,
} from './fast-path.js';
import { notPart21, Sections } from './sections.js';
import { StatementReader, type Statement, type Unfinished } from './statement.js';

const INSTANCE = /^#\s*(\d+)\s*=\s*/;
const HEADER_ENTITY = /^(FILE_NAME|FILE_SCHEMA)\s*\(/i;
const MAX_TRAILER_BYTES = 64;

export interface ScanOptions {
  readonly keywords: KeywordSet;
  /** Called once for each instance. Returns true to keep the instance regardless of its type. */
  readonly wanted?: (id: number) => boolean;
  readonly names: InstanceNames;
  readonly kept: KeptRecords;
  readonly limits: ReadLimits;
  readonly warn: Warn;
}

/** Scans a file in chunks of any size, counts its instances, and keeps the wanted ones. */
export class Scanner implements PlainRecordSink {
  readonly keywords: KeywordSet;
  readonly defined = new IdSet();
  readonly header = new Map<string, { line: number; body: string }>();
  /** Instances that the REFERENCE section places in other files, with their addresses. */
  readonly external = new Map<number, string>();
  instances = 0;
  firstLineNotUtf8: number | null = null;

  private readonly wanted: ScanOptions['wanted'];
  private readonly sections: Sections;
  private readonly statements = new StatementReader();
  private readonly cursor: Cursor = { at: 0, line: 1 };
  private buffer = Buffer.allocUnsafe(1 << 16);
  private filled = 0;
  /**
   * The buffer size at which to retry an unfinished record. Waiting until it has doubled keeps a long record's scan
   * linear.
   */
  private retryAt = 0;
  private newline: number | null = null;
  private trailer = '';

  constructor(private readonly options: ScanOptions) {
    this.keywords = options.keywords;
    this.wanted = options.wanted;
    this.sections = new Sections(options.warn);
  }

  push(chunk: Uint8Array): void {
    if (this.sections.current === 'ended') return this.recordTrailer(chunk);
    const needed = this.filled + chunk.length + SENTINEL.length;
    if (needed > this.buffer.length) {
      const larger = Buffer.allocUnsafe(
        Math.max(needed, Math.min(needed * 2, this.options.limits.recordBytes + chunk.length * 2)),
      );
      this.buffer.copy(larger, 0, 0, this.filled);
      this.buffer = larger;
    }
    this.buffer.set(chunk, this.filled);
    this.filled += chunk.length;
    if (this.filled >= this.retryAt) this.scan();
  }

  end(): void {
    const rest = this.scan();
    const { warn } = this.options;
    if (rest) {
      const line = this.lineAt(rest.start);
      if (this.sections.current === 'start') throw notPart21();
      if (rest.text.toUpperCase() !== 'END-ISO-10303-21') {
        const where = rest.inside ? `inside ${rest.inside}` : "before 'END-ISO-10303-21;'";
        throw new ReadError(
          'file_cut_short',
          `the file is cut short: it ends ${where}. Ask for it again`,
          placeOf(rest.text, line),
        );
      }
      this.sections.follow(rest.text, line);
      warn({ code: 'misprint', message: 'END-ISO-10303-21 has no semicolon', line });
    }
    if (this.trailer === '') return;
    const message = /^SIGNATURE/i.test(this.trailer)
      ? 'the file has a SIGNATURE section, which is not verified'
      : "there is more after 'END-ISO-10303-21;', which is not read";
    warn({ code: 'trailing_content', message, line: this.cursor.line });
  }

  define(id: number, line: number): boolean {
    if (!this.defined.add(id)) {
      const ref = this.options.names.refOf(id);
      throw new ReadError('duplicate_id', `${ref} is defined a second time`, { line, ref });
    }
    if ((++this.instances & 0x3ff) === 0)
      this.checkKept(this.defined.bytes + this.options.names.bytes, 'instance names', line);
    return this.wanted !== undefined && this.wanted(id);
  }

  keep(
    id: number,
    type: string | null,
    line: number,
    from: number,
    to: number,
    bytes: Buffer = this.buffer,
  ): void {
    this.options.kept.add(id, type, line, bytes, from, to);
    this.checkKept(this.options.kept.bytes, 'records', line);
  }

  private checkKept(bytes: number, what: string, line: number): void {
    const { limits } = this.options;
    if (bytes > limits.keptBytes)
      throw limitError(limits, 'keptBytes', `the file's ${what} take too much room to keep`, { line });
  }

  /** Processes every complete statement in the buffer, and returns the unfinished statement after them, if any. */
  private scan(): Unfinished | null {
    const { buffer, cursor, sections, filled } = this;
    const { limits } = this.options;
    const firstLine = cursor.line;
    this.newline ??=
      buffer.subarray(0, filled).includes(LF) || !buffer.subarray(0, filled).includes(CR) ? LF : CR;
    SENTINEL.copy(buffer, filled);
    let rest: Unfinished | null = null;
    while (sections.current !== 'ended' && !rest) {
      if (sections.current === 'data')
        scanPlainRecords(buffer, filled, this.newline, limits.recordBytes, cursor, this);
      const limit = Math.min(filled, cursor.at + limits.recordBytes);
      const resources = sections.current === 'anchor' || sections.current === 'reference';
      const statement = this.statements.read(buffer, cursor.at, limit, resources);
      if (!('inside' in statement)) this.take(statement);
      else if (limit === filled) rest = { ...statement, start: statement.start - cursor.at };
      else
        throw limitError(
          limits,
          'recordBytes',
          'a record is too long',
          placeOf(statement.text, this.lineAt(statement.start)),
        );
    }
    if (sections.current === 'start' && !'ISO-10303-21'.startsWith(rest?.text.toUpperCase() ?? ''))
      throw notPart21();
    this.checkEncoding(buffer.subarray(0, cursor.at), firstLine);
    if (!rest) this.recordTrailer(buffer.subarray(cursor.at, filled));
    buffer.copyWithin(0, cursor.at, filled);
    this.filled = rest ? filled - cursor.at : 0;
    this.retryAt = Math.min(this.filled * 2, limits.recordBytes + 1);
    cursor.at = 0;
    return rest;
  }

  private take(statement: Statement): void {
    const { text } = statement;
    const line = this.lineAt(statement.start);
    this.cursor.line = this.lineAt(statement.end);
    this.cursor.at = statement.end;
    const place = placeOf(text, line);
    const subject = place.ref ?? 'a record';
    if (statement.error) {
      throw this.sections.current === 'start'
        ? notPart21()
        : new ReadError('syntax_error', `${subject} ${statement.error}`, place);
    }
    for (const misprint of statement.misprints)
      this.options.warn({ code: 'misprint', message: `${subject} ${misprint}`, ...place });
    if (text === '' || this.sections.follow(text, line)) return;

    const section = this.sections.current;
    const [head, digits] = INSTANCE.exec(text) ?? [];
    const id = digits === undefined ? null : this.options.names.idOf(digits);
    const body = text.slice(head?.length);
    if (section === 'data' && id !== null) {
      this.takeInstance(id, Buffer.from(body, 'latin1'), line, subject);
    } else if (section === 'reference') {
      if (id !== null && this.external.size < 100_000) this.external.set(id, body.slice(1, -1).slice(0, 500));
    } else if (section === 'header' && id === null) {
      const name = HEADER_ENTITY.exec(text)?.[1]?.toUpperCase();
      if (name) this.header.set(name, { line, body: text });
    } else if (section !== 'anchor') {
      const found = decodeText(Buffer.from(text.slice(0, 1000), 'latin1'), undefined).slice(0, 40);
      const expected =
        section === 'data' ? "an instance such as '#1=NAME(...);'" : "a section such as 'DATA;'";
      throw new ReadError('syntax_error', `expected ${expected}, found '${found}'`, place);
    }
  }

  private takeInstance(id: number, body: Buffer, line: number, ref: string): void {
    if (!/^[!(A-Za-z]/.test(body.toString('latin1', 0, 1)) || !body.includes(OPEN)) {
      throw new ReadError('syntax_error', `${ref} names no entity with parameters`, { line, ref });
    }
    const type =
      (body[0] === OPEN
        ? matchComplexInstance(body, 0, body.length, this.keywords)
        : this.keywords.match(body, 0)) ?? null;
    if (this.define(id, line) || type !== null) this.keep(id, type, line, 0, body.length, body);
    if (type === null && body.at(-1) !== CLOSE) {
      this.options.warn({
        code: 'misprint',
        message: `${ref} does not end with a closing parenthesis`,
        line,
        ref,
      });
    }
  }

  /** The line of a byte at or after the cursor. */
  private lineAt(offset: number): number {
    let { line } = this.cursor;
    for (let at = this.cursor.at; at < offset; at++) if (this.buffer[at] === this.newline) line++;
    return line;
  }

  private checkEncoding(bytes: Buffer, firstLine: number): void {
    if (this.firstLineNotUtf8 !== null || isUtf8(bytes)) return;
    const lines = bytes.toString('latin1').split(String.fromCharCode(this.newline ?? LF));
    this.firstLineNotUtf8 = firstLine + lines.findIndex((line) => !isUtf8(Buffer.from(line, 'latin1')));
  }

  /** Records the start of any content after `END-ISO-10303-21;`, ignoring padding and a byte-order mark. */
  private recordTrailer(bytes: Uint8Array): void {
    for (let at = 0; at < bytes.length && this.trailer.length < MAX_TRAILER_BYTES; at++) {
      const byte = bytes[at] ?? 0;
      if (byte > 0x20 && byte < 0x7f) this.trailer += String.fromCharCode(byte);
    }
  }
}

function placeOf(text: string, line: number): Place {
  const digits = /^#\s*(\d{1,100})\s*=/.exec(text)?.[1];
  return digits === undefined ? { line } : { line, ref: `#${digits}` };
}
