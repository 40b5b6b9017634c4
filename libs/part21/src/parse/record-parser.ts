import { EXACT_DIGITS, type InstanceNames } from '../instance-names.js';
import { limitError, type ReadLimits } from '../limits.js';
import { ReadError, type Place, type Warn } from '../read-error.js';
import * as ascii from '../scan/ascii.js';
import { unescapeString } from './string-escapes.js';
import type { PartialEntity, Reference, Value } from './value.js';

const { CLOSE, COMMA, DOLLAR, HASH, isDigit, OPEN, QUOTE, SPACE, STAR, ZERO } = ascii;
const END = -1;

const KEYWORD = /!?[A-Za-z_][\w-]*/y;
const NUMBER = /[+-]?(?:\d+\.?\d*|\.\d+)(?:[Ee][+-]?\d+)?/y;
const ENUMERATION = /\.[A-Za-z_]\w*\./y;
const OPAQUE = /"[\dA-Fa-f]*"|[#@]\w+/y;

export interface ParseContext {
  readonly names: InstanceNames;
  readonly limits: ReadLimits;
  readonly warn: Warn;
}

/** Parses `NAME(...)` or `(A(...)B(...))`, from text with no comment or line break in it. */
export class RecordParser {
  private at = 0;
  private values = 0;
  /** The entity name of a simple instance, once it has been parsed. */
  private type = '';

  constructor(
    private readonly text: string,
    private readonly line: number,
    /** Undefined for an entry of the header. */
    private readonly id: number | undefined,
    private readonly context: ParseContext,
  ) {}

  parse(): { complex: boolean; parts: PartialEntity[] } {
    const complex = this.accept(OPEN);
    const parts = [this.part(complex)];
    if (complex) while (!this.close()) parts.push(this.part(complex));
    if (this.next() !== END) {
      if (!/^\)[\s)]*$/.test(this.text.slice(this.at))) throw this.unexpected('the end of the record');
      this.misprint('has a closing parenthesis too many');
    }
    return { complex, parts };
  }

  private get place(): Place {
    const { line, id } = this;
    return id === undefined ? { line } : { line, ref: this.context.names.refOf(id) };
  }

  private get subject(): string {
    return `${this.place.ref ?? 'the header entry'} ${this.type}`.trimEnd();
  }

  private part(complex: boolean): PartialEntity {
    this.next();
    const type = this.match(KEYWORD)?.toUpperCase();
    if (type === undefined) throw this.unexpected('the name of an entity');
    if (!complex) this.type = type;
    return { type, parameters: this.list(1) };
  }

  private list(depth: number): Value[] {
    const { limits } = this.context;
    if (depth > limits.nesting)
      throw limitError(limits, 'nesting', `${this.subject} is nested too deeply`, this.place);
    if (!this.accept(OPEN)) throw this.unexpected("'('");
    const values: Value[] = [];
    if (this.close()) return values;
    do {
      if (++this.values > limits.recordValues)
        throw limitError(limits, 'recordValues', `${this.subject} has too many values`, this.place);
      values.push(this.value(depth));
    } while (this.accept(COMMA));
    if (!this.close()) throw this.unexpected("',' or ')'");
    return values;
  }

  private value(depth: number): Value {
    const first = this.next();
    if (first === QUOTE) return this.string();
    // `#NAME` is a constant.
    if (first === HASH && this.codeAt(this.at + 1) <= ZERO + 9) return this.reference();
    if (first === OPEN) return this.list(depth + 1);
    if (first === DOLLAR || first === STAR) {
      this.at++;
      return null;
    }
    if (first === COMMA || first === CLOSE) {
      this.misprint("has an empty parameter; it is read as '$'");
      return null;
    }
    let token: string | undefined;
    if ((token = this.match(NUMBER))) return Number(token);
    if ((token = this.match(ENUMERATION)))
      return { kind: 'enumeration', name: token.slice(1, -1).toUpperCase() };
    if ((token = this.match(OPAQUE))) return { kind: 'opaque', text: token };
    if ((token = this.match(KEYWORD)))
      return { kind: 'typed', type: token.toUpperCase(), value: this.list(depth + 1)[0] ?? null };
    throw this.unexpected('a value');
  }

  private reference(): Reference {
    this.at++;
    let code = this.next();
    const from = this.at;
    let id = 0;
    for (; isDigit(code); code = this.codeAt(++this.at)) id = id * 10 + (code - ZERO);
    if (this.at === from) throw this.unexpected('the number of an instance');
    if (this.at - from > EXACT_DIGITS) id = this.context.names.idOf(this.text.slice(from, this.at));
    return { kind: 'reference', id };
  }

  private string(): string {
    const from = this.at + 1;
    let end = this.text.indexOf("'", from);
    while (end !== -1 && this.codeAt(end + 1) === QUOTE) end = this.text.indexOf("'", end + 2);
    if (end === -1) throw this.unexpected('a string that is closed');
    this.at = end + 1;
    return unescapeString(this.text.slice(from, end), (what) => this.misprint(what));
  }

  /** Consumes a closing parenthesis. The end of the record counts as one, with a warning. */
  private close(): boolean {
    if (this.next() !== END) return this.accept(CLOSE);
    this.misprint('lacks a closing parenthesis');
    return true;
  }

  private codeAt(at: number): number {
    return at < this.text.length ? this.text.charCodeAt(at) : END;
  }

  /** Skips white space, and returns the code of the next character. */
  private next(): number {
    const { text } = this;
    for (; this.at < text.length; this.at++) {
      const code = text.charCodeAt(this.at);
      if (code > SPACE) return code;
    }
    return END;
  }

  private accept(code: number): boolean {
    if (this.next() !== code) return false;
    this.at++;
    return true;
  }

  private match(token: RegExp): string | undefined {
    token.lastIndex = this.at;
    if (!token.test(this.text)) return undefined;
    return this.text.slice(this.at, (this.at = token.lastIndex));
  }

  private misprint(what: string): void {
    this.context.warn({ code: 'misprint', message: `${this.subject} ${what}`, ...this.place });
  }

  private unexpected(expected: string): ReadError {
    const found = this.next() === END ? 'nothing' : `'${this.text.slice(this.at, this.at + 20)}'`;
    return new ReadError('syntax_error', `${this.subject}: expected ${expected}, found ${found}`, this.place);
  }
}
