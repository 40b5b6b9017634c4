import { once } from 'node:events';
import { stripVTControlCharacters, styleText } from 'node:util';
import type { Status } from '#domain';

type Style = 'bold' | 'dim' | 'red' | 'green' | 'yellow' | 'cyan';

/** Colours text if the output is a terminal and NO_COLOR is not set. */
export function colorize(style: Style, text: string): string {
  return process.stdout.isTTY && process.stdout.hasColors() ? styleText(style, text) : text;
}

/** Escapes control and bidirectional characters, so that text from a file or a user cannot control the terminal. */
export function escapeControls(text: string): string {
  return text.replace(/[\p{Cc}\u2028\u2029\u202a-\u202e\u2066-\u2069]/gu, escaped);
}

/** Serializes to JSON, and also escapes the C1 and direction controls, which `JSON.stringify` leaves and some terminals obey. */
export function json(value: unknown): string {
  return JSON.stringify(value).replace(/[\u007f-\u009f\p{Bidi_Control}]/gu, escaped);
}

function escaped(character: string): string {
  return `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;
}

export async function write(text: string | Uint8Array): Promise<void> {
  if (!process.stdout.write(text)) await once(process.stdout, 'drain');
}

export function print(...lines: string[]): void {
  process.stdout.write(`${lines.join('\n')}\n`);
}

export function printToStderr(line: string): void {
  process.stderr.write(`${line}\n`);
}

const STATUS_STYLES: Record<Status, [symbol: string, style: Style]> = {
  approved: ['✔', 'green'],
  approved_with_concession: ['✔', 'cyan'],
  rejected: ['✘', 'red'],
  withdrawn: ['–', 'dim'],
  not_yet_approved: ['○', 'yellow'],
};

export function statusText(status: Status): string {
  const [symbol, style] = STATUS_STYLES[status];
  return colorize(style, `${symbol} ${status.replaceAll('_', ' ')}`);
}

export function pluralize(count: number, noun: string, plural = `${noun}s`): string {
  return `${count.toLocaleString('en-US')} ${count === 1 ? noun : plural}`;
}

export function byteSize(bytes: number): string {
  const power = Math.min(4, Math.floor(Math.log10(Math.max(1, bytes)) / 3));
  return power === 0 ? `${Math.round(bytes)} B` : `${(bytes / 1000 ** power).toFixed(1)} ${' kMGT'[power]}B`;
}

/** Formats rows as aligned columns. The caller must escape control characters in the cells. */
export function table(head: readonly string[], rows: readonly (readonly string[])[]): string {
  const width = (cell = ''): number => stripVTControlCharacters(cell).length;
  const widths = head.map((title, column) =>
    rows.reduce((max, row) => Math.max(max, width(row[column])), title.length),
  );
  const line = (row: readonly string[]): string =>
    row
      .map((cell, column) => cell + ' '.repeat((widths[column] ?? 0) - width(cell)))
      .join('  ')
      .trimEnd();
  return [colorize('dim', line(head)), ...rows.map(line)].join('\n');
}
