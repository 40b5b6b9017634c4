import { isUtf8 } from 'node:buffer';
import { listed, propertyId, type PropertyDraft, type Value } from '#domain';
import { detectEncoding } from '#part21';
import { detectDateOrder, readTime, type DateOrder } from './dates.js';
import { detectDecimalMark, readNumber, type DecimalMark } from './numbers.js';
import { CsvError, readTable, type Column, type Row } from './table.js';

export interface CsvOptions {
  /** Checks one row's property: `validateProperty` of `#contracts`. It is passed in because readers must not load zod. */
  readonly validate: (property: unknown) => { draft: PropertyDraft } | { error: string };
  readonly encoding?: string;
  readonly decimal?: DecimalMark;
  readonly dateOrder?: DateOrder;
  readonly timeZone?: string;
}

export interface ValuesRead {
  /** Empty if there is any error. */
  readonly properties: readonly PropertyDraft[];
  readonly errors: readonly string[];
  /** Messages about what the reader assumed or skipped. */
  readonly notes: readonly string[];
}

interface Conventions {
  readonly unit?: string;
  number(cell: string): number;
  time(cell: string): string;
}

/** Reads property values from CSV, one value a row. Every row is checked before any is returned. */
export function readValues(bytes: Buffer, options: CsvOptions): ValuesRead {
  const notes = new Set<string>();
  const errors: string[] = [];
  const attempt = (place: string, work: () => void): void => {
    try {
      work();
    } catch (error) {
      if (!(error instanceof CsvError)) throw error;
      errors.push(`${place}${error.message}`);
    }
  };
  const properties = new Map<string, PropertyDraft & { values: Value[] }>();
  attempt('', () => {
    const { rows, separator, unit, ignoredColumns } = readTable(bytes, options.encoding);
    if (!options.encoding && !detectEncoding(bytes) && !isUtf8(bytes))
      notes.add('The file is not UTF-8, and is read as Windows-1252. --encoding changes that.');
    if (ignoredColumns.length > 0) notes.add(`These columns are not read: ${listed(ignoredColumns, 10)}.`);
    if (rows.length === 0) throw new CsvError('there are no rows below the header');
    const cellsIn = (...columns: Column[]): string[] =>
      rows.flatMap(({ cells }) => columns.flatMap((column) => cells[column] ?? []));
    const mark = options.decimal ?? detectDecimalMark(cellsIn('value', 'lower', 'upper'), separator);
    const order = options.dateOrder ?? detectDateOrder(cellsIn('createdAt'));
    const onZoneUsed = (): void => {
      if (options.timeZone === undefined)
        notes.add('Times with no offset are read as UTC. --time-zone changes that.');
    };
    const conventions: Conventions = {
      unit,
      number: (cell) => readNumber(cell, mark),
      time: (cell) => readTime(cell, order, options.timeZone ?? 'UTC', onZoneUsed),
    };
    for (const row of rows) {
      attempt(`line ${row.line}: `, () => {
        const { subject, property, values } = draftFrom(row, conventions, options);
        const id = propertyId(subject, property);
        const known = properties.get(id) ?? { subject, property, values: [] };
        known.values.push(...values);
        properties.set(id, known);
      });
    }
  });
  return { properties: errors.length > 0 ? [] : [...properties.values()], errors, notes: [...notes] };
}

function draftFrom(
  { cells, overflows }: Row,
  conventions: Conventions,
  { validate }: CsvOptions,
): PropertyDraft {
  if (overflows)
    throw new CsvError(
      'it has more cells than the header: a comma in a number needs quotation marks around it',
    );
  if (!cells.subject || !cells.property)
    throw new CsvError(`it has no ${cells.subject ? 'property' : 'subject'}`);
  const subject = { id: cells.subject, version: cells.version, type: cells.type };
  const result = validate({
    subject,
    property: cells.property,
    values: [valueFrom(cells, conventions)],
  });
  if ('error' in result) throw new CsvError(result.error.replace(/values\[0\](\.|: )/g, ''));
  return result.draft;
}

function inferForm({ value, text, lower, upper, qualifier }: Row['cells']): Value['form'] {
  if (lower && upper) return value ? 'tolerance' : 'range';
  if (lower || upper || qualifier) return 'limit';
  return text ? 'text' : 'numeric';
}

/**
 * Builds a row's value. With no `form` column, the form is inferred from the filled cells. With no `role` column,
 * bounds get the role `required` and a number gets `actual`.
 */
function valueFrom(cells: Row['cells'], conventions: Conventions): object {
  const { value, text, lower, upper, qualifier, creator, createdAt } = cells;
  const form = cells.form?.toLowerCase() ?? inferForm(cells);
  const number = (column: Column, cell = cells[column]): number => {
    if (cell === undefined) throw new CsvError(`a ${form} needs a ${column}`);
    return conventions.number(cell);
  };
  const role = cells.role ?? (form === 'numeric' ? 'actual' : form === 'text' ? null : 'required');
  const common = { form, role, creator, createdAt: createdAt && conventions.time(createdAt) };
  const measured = { ...common, unit: cells.unit ?? conventions.unit };
  const checkFilledCells = (max: number): void => {
    if ([value, text, lower, upper].filter(Boolean).length > max)
      throw new CsvError(`it has more of value, text, lower and upper than a ${form} takes`);
  };
  checkFilledCells(form === 'tolerance' ? 3 : form === 'range' ? 2 : 1);
  if (form === 'text') return { ...common, text: text ?? value };
  if (form === 'range') return { ...measured, lower: number('lower'), upper: number('upper') };
  if (form === 'limit')
    return {
      ...measured,
      qualifier: qualifier?.toLowerCase() ?? (lower ? 'minimum' : upper && 'maximum'),
      value: number('value', value ?? lower ?? upper),
    };
  if (form !== 'tolerance') return { ...measured, value: number('value') };
  const tolerance = { ...measured, value: number('value'), lower: number('lower'), upper: number('upper') };
  // Inspection sheets put a measurement next to its limits, which must not be mistaken for a nominal value with
  // offsets.
  if (!cells.form && !(tolerance.lower <= 0 && tolerance.upper >= 0)) {
    throw new CsvError(
      "value, lower and upper could be a reading with its limits: give the range a row of its own, or put 'tolerance' in a form column",
    );
  }
  return tolerance;
}
