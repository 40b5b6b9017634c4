import { parse } from 'csv-parse/sync';
import { decodeText, detectEncoding } from '#part21';

/** The accepted headings of each column. Case, spaces and a unit in brackets are ignored. */
const COLUMNS = {
  subject: 'subject subjectid item itemid part partid partnumber',
  version: 'version subjectversion revision rev',
  type: 'type subjecttype',
  property: 'property characteristic feature',
  form: 'form',
  role: 'role',
  value: 'value reading nominal',
  text: 'text',
  qualifier: 'qualifier',
  lower: 'lower min minimum',
  upper: 'upper max maximum',
  unit: 'unit units uom',
  createdAt: 'createdat created date time datetime timestamp measuredat',
  creator: 'creator operator inspector createdby',
};

export type Column = keyof typeof COLUMNS;

const SEPARATORS = [',', ';', '\t', '|'];
const MAX_HEADER_LINE = 50;

export class CsvError extends Error {}

export interface Row {
  readonly line: number;
  readonly cells: Readonly<Partial<Record<Column, string>>>;
  /** True if the row has more cells than the header. */
  readonly overflows: boolean;
}

export interface Table {
  readonly separator: string;
  readonly rows: readonly Row[];
  readonly ignoredColumns: readonly string[];
  /** The unit in the value column's heading, as in `Value (mm)`. */
  readonly unit?: string;
}

function columnNamed(heading: string): Column | undefined {
  const name = heading
    .toLowerCase()
    .replace(/[([].*/s, '')
    .replace(/[^a-z]/g, '');
  return (Object.keys(COLUMNS) as Column[]).find((column) => COLUMNS[column].split(' ').includes(name));
}

/** Parses a CSV file into rows. It finds the header below any title rows, and detects the separator from the header. */
export function readTable(bytes: Buffer, encoding: string | undefined): Table {
  if (bytes.subarray(0, 2).toString('latin1') === 'PK' || (bytes[0] === 0xd0 && bytes[1] === 0xcf))
    throw new CsvError('this is a workbook: save its sheet as CSV');
  const lines = decodeText(bytes, detectEncoding(bytes) ?? encoding)
    .replace(/^\ufeff+/, '')
    .replaceAll('\x1a', '')
    .split(/\r*\n|\r/);
  for (const [above, line] of lines.slice(0, MAX_HEADER_LINE).entries()) {
    for (const separator of SEPARATORS) {
      const columns = line.split(separator).map(columnNamed);
      if (columns.includes('subject') && columns.includes('property'))
        return tableFrom(lines.slice(above).join('\n'), separator, above);
    }
  }
  throw new CsvError(
    `no header was found in the first ${MAX_HEADER_LINE} lines: one row must name the columns subject, property and value`,
  );
}

function tableFrom(text: string, separator: string, linesAbove: number): Table {
  const [header, ...records] = recordsIn(text, separator, linesAbove);
  const headings = header?.cells ?? [];
  const columns = headings.map(columnNamed);
  const twice = columns.findIndex((column, at) => column && columns.indexOf(column) !== at);
  if (twice !== -1) {
    throw new CsvError(
      `line ${linesAbove + 1}: the columns '${headings[columns.indexOf(columns[twice])]}' and '${headings[twice]}' mean the same: keep one`,
    );
  }
  const rows = records
    .filter(({ cells }) => cells.some(Boolean) && cells.join() !== headings.join())
    .map(({ line, cells }) => ({
      line,
      cells: Object.fromEntries(
        columns.flatMap((column, at) => (column && cells[at] ? [[column, cells[at]]] : [])),
      ),
      overflows: cells.some((cell, at) => cell !== '' && at > headings.findLastIndex(Boolean)),
    }));
  const unit = /[([](.+)[)\]]\s*$/.exec(headings[columns.indexOf('value')] ?? '')?.[1];
  return { separator, rows, unit, ignoredColumns: headings.filter((heading, at) => heading && !columns[at]) };
}

function recordsIn(text: string, delimiter: string, linesAbove: number): { line: number; cells: string[] }[] {
  const records: { line: number; cells: string[] }[] = [];
  // Spreadsheets keep leading zeros by writing ="007", and leave invisible characters behind.
  const clean = (cell: string): string =>
    cell
      .replace(/[\u200b\u200e\u200f\ufeff]/g, '')
      .trim()
      .replace(/^="(.*)"$/s, '$1')
      .normalize();
  try {
    parse(text, {
      delimiter,
      relax_column_count: true,
      relax_quotes: true,
      ltrim: true,
      on_record(cells: string[], { lines }) {
        records.push({ line: lines + linesAbove, cells: cells.map(clean) });
        return null;
      },
    });
  } catch {
    throw new CsvError(`line ${(records.at(-1)?.line ?? linesAbove) + 1}: a quotation mark is not closed`);
  }
  return records;
}
