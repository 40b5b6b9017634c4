import { ReadError, type Warn } from '../read-error.js';

export type Section = 'start' | 'between' | 'header' | 'anchor' | 'reference' | 'data' | 'ended';

const OPENERS: Readonly<Record<string, Section>> = {
  HEADER: 'header',
  ANCHOR: 'anchor',
  REFERENCE: 'reference',
  DATA: 'data',
};

/** Tracks the current section, from the keywords that start and end the file and each of its sections. */
export class Sections {
  current: Section = 'start';
  private sawData = false;

  constructor(private readonly warn: Warn) {}

  /** Moves to the next section if the statement is a section keyword, and returns whether it was. */
  follow(text: string, line: number): boolean {
    const keyword = /^[A-Za-z][\w-]*(?=\s*(?:\(.*)?$)/s.exec(text)?.[0].toUpperCase() ?? '';
    if (this.current === 'start') {
      if (keyword !== 'ISO-10303-21') throw notPart21();
      this.current = 'between';
      return true;
    }
    if (keyword === 'ENDSEC') {
      this.current = 'between';
      return true;
    }
    const next =
      keyword === 'END-ISO-10303-21' ? 'ended' : Object.hasOwn(OPENERS, keyword) && OPENERS[keyword];
    if (!next) return false;
    if (this.current !== 'between')
      this.warn({ code: 'misprint', message: `ENDSEC is missing before ${keyword}`, line });
    this.sawData ||= next === 'data';
    if (next === 'ended' && !this.sawData)
      throw new ReadError('syntax_error', 'the file has no DATA section', { line });
    this.current = next;
    return true;
  }
}

export function notPart21(): ReadError {
  return new ReadError(
    'not_an_exchange_file',
    "this is not a STEP file: it does not start with 'ISO-10303-21;'",
    { line: 1 },
  );
}
