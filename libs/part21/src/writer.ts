/** Text that is written as it is: a reference, an enumeration, a real. */
export class Token {
  constructor(readonly text: string) {}
}

/** A number is written as an integer; see `real`. Null and undefined are `$`. */
export type Parameter = string | number | Token | null | undefined | readonly Parameter[];

export function enumeration(name: string): Token {
  return new Token(`.${name.toUpperCase()}.`);
}

/** Formats a real with the fewest digits that round-trip, and with the decimal point that the standard requires. */
export function real(value: number, type?: string): Token {
  const digits = String(value)
    .toUpperCase()
    .replace(/^(-?\d+)(E|$)/, '$1.$2');
  return new Token(type === undefined ? digits : `${type}(${digits})`);
}

function quote(text: string): string {
  const hex = (run: string, digits: number): string =>
    [...run]
      .map((one) => (one.codePointAt(0) ?? 0).toString(16).toUpperCase().padStart(digits, '0'))
      .join('');
  const escaped = text.replace(
    /(['\\])|([\u{10000}-\u{10ffff}]+)|[^ -~\u{10000}-\u{10ffff}]+/gu,
    (run, doubled?: string, wide?: string) =>
      doubled ? doubled + doubled : wide ? `\\X4\\${hex(run, 8)}\\X0\\` : `\\X2\\${hex(run, 4)}\\X0\\`,
  );
  return `'${escaped}'`;
}

function serialize(parameter: Parameter): string {
  if (parameter === null || parameter === undefined) return '$';
  if (typeof parameter === 'string') return quote(parameter);
  if (typeof parameter === 'number') return String(parameter);
  return parameter instanceof Token ? parameter.text : `(${parameter.map(serialize).join(',')})`;
}

export interface FileHeader {
  readonly description: string;
  readonly timeStamp: string;
  readonly system: string;
  readonly schema: string;
}

/** Writes ISO 10303-21 in plain ASCII, one record a line. Call `take` to stream the output in pieces. */
export class Part21Writer {
  private pending: string;
  private count = 0;
  private readonly shared = new Map<string, Token>();

  constructor({ description, timeStamp, system, schema }: FileHeader) {
    const entries = [
      `FILE_DESCRIPTION${serialize([[description], '2;1'])}`,
      `FILE_NAME${serialize(['', timeStamp, [''], [''], system, system, ''])}`,
      `FILE_SCHEMA${serialize([[schema]])}`,
    ];
    this.pending = ['ISO-10303-21', 'HEADER', ...entries, 'ENDSEC', 'DATA', ''].join(';\n');
  }

  add(type: string, ...parameters: Parameter[]): Token {
    const reference = new Token(`#${++this.count}`);
    this.pending += `${reference.text}=${type}${serialize(parameters)};\n`;
    return reference;
  }

  /** Returns the instance for `key`, calling `make` only on first use. */
  once(key: readonly Parameter[], make: () => Token): Token {
    const text = serialize(key);
    const reference = this.shared.get(text) ?? make();
    this.shared.set(text, reference);
    return reference;
  }

  /** Like `add`, but reuses an earlier shared instance with the same type and parameters. */
  share(type: string, ...parameters: Parameter[]): Token {
    return this.once([type, ...parameters], () => this.add(type, ...parameters));
  }

  /** Returns the text written since the last call. */
  take(): string {
    const text = this.pending;
    this.pending = '';
    return text;
  }

  finish(): string {
    return `${this.take()}ENDSEC;\nEND-ISO-10303-21;\n`;
  }
}
