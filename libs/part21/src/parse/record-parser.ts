import type { InstanceNames } from '../instance-names.js';
import { pastLimit, type ReadLimits } from '../limits.js';
import { ReadError, type Place, type Warn } from '../problem.js';
import { unescapeString } from './string-escapes.js';
import type { Part, Value } from './value.js';

const KEYWORD = /!?[A-Za-z_][\w-]*/y;
const NUMBER = /[+-]?(?:\d+\.?\d*|\.\d+)(?:[Ee][+-]?\d+)?/y;
const DIGITS = /\d+/y;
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
  private subject: string;

  constructor(
    private readonly text: string,
    private readonly place: Place,
    private readonly context: ParseContext,
  ) {
    this.subject = place.ref ?? 'the header entry';
  }

  parse(): { complex: boolean; parts: Part[] } {
    const complex = this.accept('(');
    const parts = [this.part(complex)];
    if (complex) while (!this.close()) parts.push(this.part(complex));
    if (this.next() === ')' && /^[\s)]*$/.test(this.text.slice(this.at)))
      this.misprint('has a closing parenthesis too many');
    else if (this.next() !== '') throw this.unexpected('the end of the record');
    return { complex, parts };
  }

  private part(complex: boolean): Part {
    const type = this.match(KEYWORD)?.toUpperCase();
    if (type === undefined) throw this.unexpected('the name of an entity');
    if (!complex) this.subject += ` ${type}`;
    return { type, parameters: this.list(1) };
  }

  private list(depth: number): Value[] {
    const { limits } = this.context;
    if (depth > limits.nesting)
      throw pastLimit(limits, 'nesting', `${this.subject} is nested too deeply`, this.place);
    if (!this.accept('(')) throw this.unexpected("'('");
    const values: Value[] = [];
    if (this.close()) return values;
    do values.push(this.value(depth));
    while (this.accept(','));
    if (!this.close()) throw this.unexpected("',' or ')'");
    return values;
  }

  private value(depth: number): Value {
    const { limits } = this.context;
    if (++this.values > limits.recordValues)
      throw pastLimit(limits, 'recordValues', `${this.subject} has too many values`, this.place);
    const first = this.next();
    if (first === "'") return this.string();
    if (first === '(') return this.list(depth + 1);
    if (this.accept('$') || this.accept('*')) return null;
    if (first === ',' || first === ')') {
      this.misprint("has an empty parameter; it is read as '$'");
      return null;
    }
    // `#NAME` is a constant.
    if (first === '#' && this.text.charAt(this.at + 1) <= '9') {
      this.at++;
      const digits = this.match(DIGITS);
      if (digits === undefined) throw this.unexpected('the number of an instance');
      return { kind: 'reference', id: this.context.names.idOf(digits) };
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

  private string(): string {
    const from = this.at + 1;
    let end = this.text.indexOf("'", from);
    while (end !== -1 && this.text[end + 1] === "'") end = this.text.indexOf("'", end + 2);
    if (end === -1) throw this.unexpected('a string that is closed');
    this.at = end + 1;
    return unescapeString(this.text.slice(from, end), (what) => this.misprint(what));
  }

  /** The end of the record closes whatever is open. */
  private close(): boolean {
    if (this.next() !== '') return this.accept(')');
    this.misprint('lacks a closing parenthesis');
    return true;
  }

  private next(): string {
    while (this.text.charCodeAt(this.at) <= 0x20) this.at++;
    return this.text.charAt(this.at);
  }

  private accept(character: string): boolean {
    if (this.next() !== character) return false;
    this.at++;
    return true;
  }

  private match(token: RegExp): string | undefined {
    this.next();
    token.lastIndex = this.at;
    if (!token.test(this.text)) return undefined;
    return this.text.slice(this.at, (this.at = token.lastIndex));
  }

  private misprint(what: string): void {
    this.context.warn({ code: 'misprint', message: `${this.subject} ${what}`, ...this.place });
  }

  private unexpected(expected: string): ReadError {
    const found = this.next() === '' ? 'nothing' : `'${this.text.slice(this.at, this.at + 20)}'`;
    return new ReadError('syntax_error', `${this.subject}: expected ${expected}, found ${found}`, this.place);
  }
}
