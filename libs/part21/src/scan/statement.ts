import {
  BACKSLASH,
  CLOSE,
  COMMA,
  CR,
  EQUALS,
  GREATER,
  HASH,
  LESS,
  LF,
  QUOTE,
  SEMICOLON,
  SLASH,
  SPACE,
  STAR,
} from './ascii.js';

const END = -1;
const INSTANCE_NAME = /^\s*#\s*\d+\s*=$/;

/** One statement, in the plain form that the parser takes. */
export interface Statement {
  /** Its bytes as Latin-1: no line breaks, comments or semicolon, and every apostrophe in a string doubled. */
  readonly text: string;
  /** The offsets of the statement's first token, and of the first byte after the statement. */
  readonly start: number;
  readonly end: number;
  readonly misprints: readonly string[];
  /** The syntax error, if the statement cannot be repaired. */
  readonly error?: string;
}

/** A statement cut off by the end of the input. `inside` names the construct that was open, and `text` is what was read. */
export interface Unfinished {
  readonly inside: 'a string' | 'a comment' | 'a record' | null;
  readonly start: number;
  readonly text: string;
}

/**
 * The scanner's slow path: reads any statement byte by byte. ISO 10303-21 ignores line breaks everywhere, even
 * between the two characters of `''` or of a comment delimiter.
 */
export class StatementReader {
  private out = Buffer.allocUnsafe(1024);
  private length = 0;
  private bytes: Uint8Array = this.out;
  private at = 0;
  private limit = 0;
  private misprints: string[] = [];

  /** `resources` allows the `<uri>` tokens of the ANCHOR and REFERENCE sections. */
  read(bytes: Uint8Array, from: number, limit: number, resources: boolean): Statement | Unfinished {
    this.bytes = bytes;
    this.at = from;
    this.limit = limit;
    this.length = 0;
    this.misprints = [];
    let start = from;
    let lastHash = { at: 0, length: 0 };
    let named = false;
    for (let byte = this.take(); byte !== END; byte = this.take()) {
      if (this.length === 0) start = this.at - 1;
      if (byte === SEMICOLON) return this.finish(start);
      if (byte === SLASH && this.peek() === STAR) {
        if (!this.skipComment()) return this.unfinished('a comment', start);
        if (this.length > 0) this.put(SPACE);
      } else if (byte === QUOTE) {
        const outcome = this.copyString();
        if (outcome === 'open') return this.unfinished('a string', start);
        if (outcome === 'unclear')
          return this.finish(start, 'has a string that is not closed, or an apostrophe that is not doubled');
      } else if (byte === LESS && resources) {
        if (!this.copyResource()) return this.unfinished('a record', start);
      } else if (byte > SPACE || this.length > 0) {
        if (byte === HASH) lastHash = { at: this.at - 1, length: this.length };
        this.put(Math.max(byte, SPACE));
        if (byte === EQUALS && named) return this.splitBefore(lastHash, start);
        named ||= byte === EQUALS;
      }
    }
    return this.unfinished(this.length > 0 ? 'a record' : null, start);
  }

  /**
   * Handles a second `=` in a statement: either a semicolon is missing before the next record, or this record is
   * garbled.
   */
  private splitBefore(hash: { at: number; length: number }, start: number): Statement {
    const before = this.out.toString('latin1', 0, hash.length).trimEnd();
    if (!before.endsWith(')') || !INSTANCE_NAME.test(this.out.toString('latin1', hash.length, this.length))) {
      return this.finish(start, "has a second '=': it runs into the next record");
    }
    this.misprints.push('has no semicolon at its end');
    this.length = hash.length;
    this.at = hash.at;
    return this.finish(start);
  }

  private copyString(): 'closed' | 'open' | 'unclear' {
    this.put(QUOTE);
    const first = this.length;
    let stray = false;
    let looksLikeRecords = false;
    let escapeEnd = first;
    for (let byte = this.take(); byte !== END; byte = this.take()) {
      if (byte === QUOTE) {
        const shifted = this.length - 3 >= escapeEnd && this.endsWithShift(escapeEnd);
        if (shifted) {
          // `\S\'` is the section sign. Some writers double its apostrophe as well.
          if (this.isDoubledAfterShift()) this.take();
        } else if (this.peek() === QUOTE) {
          this.take();
        } else if (this.isAtStringEnd()) {
          this.put(QUOTE);
          if (stray) this.misprints.push('has an apostrophe that is not doubled; it is read as text');
          return 'closed';
        } else {
          stray = true;
        }
        this.put(QUOTE);
        escapeEnd = this.length + 1;
      }
      this.put(byte);
      looksLikeRecords ||= byte === SEMICOLON || byte === EQUALS;
      if (stray && looksLikeRecords) return 'unclear';
    }
    return 'open';
  }

  /** Whether the string so far ends in the directive `\S\`, and not in `\\S\` or the tail of another. */
  private endsWithShift(from: number): boolean {
    if (this.out[this.length - 1] !== BACKSLASH || this.out[this.length - 2] !== 0x53) return false;
    const text = this.out.toString('latin1', from, this.length);
    return text.replace(/\\\\|\\S\\[^]|\\P[A-I]\\|\\X[024]?\\/g, '-').endsWith('\\S\\');
  }

  /**
   * True if the apostrophe of `\S\'` is doubled. A string ends at an odd number of apostrophes, so the parity of
   * those that follow decides.
   */
  private isDoubledAfterShift(): boolean {
    const mark = this.at;
    let count = 0;
    for (; this.peek() === QUOTE; count++) this.take();
    const ends = this.isAtStringEnd();
    this.at = mark;
    return count > 0 && (count % 2 === 1) !== ends;
  }

  /** True if the next token can follow a string: a comma, a bracket, a comment, or the record's end. */
  private isAtStringEnd(): boolean {
    const mark = this.at;
    let byte = this.take();
    while (byte !== END && byte <= SPACE) byte = this.take();
    const comment = byte === SLASH && (this.peek() === STAR || this.peek() === END);
    this.at = mark;
    return (
      comment ||
      byte === COMMA ||
      byte === CLOSE ||
      byte === SEMICOLON ||
      byte === 0x7b ||
      byte === 0x7d ||
      byte === END
    );
  }

  private copyResource(): boolean {
    for (let byte: number = LESS; byte !== END; byte = this.take()) {
      this.put(byte);
      if (byte === GREATER) return true;
    }
    return false;
  }

  private skipComment(): boolean {
    this.take();
    for (let byte = this.take(); byte !== END; byte = this.take()) {
      if (byte === STAR && this.peek() === SLASH) return this.take() !== END;
    }
    return false;
  }

  private peek(): number {
    const mark = this.at;
    const byte = this.take();
    this.at = mark;
    return byte;
  }

  private take(): number {
    while (this.at < this.limit) {
      const byte = this.bytes[this.at++] ?? END;
      if (byte !== LF && byte !== CR) return byte;
    }
    return END;
  }

  private put(byte: number): void {
    if (this.length === this.out.length) this.out = Buffer.concat([this.out], this.length * 2);
    this.out[this.length++] = byte;
  }

  private text(): string {
    let { length } = this;
    while (this.out[length - 1] === SPACE) length--;
    return this.out.toString('latin1', 0, length);
  }

  private finish(start: number, error?: string): Statement {
    return { text: this.text(), start, end: this.at, misprints: this.misprints, error };
  }

  private unfinished(inside: Unfinished['inside'], start: number): Unfinished {
    return { inside, start, text: this.text() };
  }
}
