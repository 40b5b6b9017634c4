import { CsvError } from './table.js';

export type DecimalMark = '.' | ',';

const PATTERNS: Record<DecimalMark, RegExp> = {
  '.': /^[+-]?(?:(?:\d+|[1-9]\d{0,2}(?:[, ']\d{3})+)(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?$/i,
  ',': /^[+-]?(?:(?:\d+|[1-9]\d{0,2}(?:[. ']\d{3})+)(?:,\d*)?|,\d+)(?:e[+-]?\d+)?$/i,
};

function readAs(cell: string, mark: DecimalMark): number | undefined {
  const text = cell.normalize('NFKC').replace(/[−–]/g, '-').replace('’', "'").replace(/^'/, '');
  return PATTERNS[mark].test(text)
    ? Number(text.replace(mark === '.' ? /[, ']/g : /[. ']/g, '').replace(',', '.'))
    : undefined;
}

/**
 * Infers the decimal mark from the numbers that parse only one way. Failing that, it is the point if the separator is
 * a comma and no number contains one.
 */
export function detectDecimalMark(cells: readonly string[], separator: string): DecimalMark | undefined {
  const [point, comma] = (['.', ','] as const).map((mark) =>
    cells.some(
      (cell) => readAs(cell, mark) !== undefined && readAs(cell, mark === '.' ? ',' : '.') === undefined,
    ),
  );
  if (point !== comma) return point ? '.' : ',';
  return !point && separator === ',' && !cells.some((cell) => cell.includes(',')) ? '.' : undefined;
}

export function readNumber(cell: string, mark: DecimalMark | undefined): number {
  const readings = [
    ...new Set((mark ? [mark] : (['.', ','] as const)).flatMap((one) => readAs(cell, one) ?? [])),
  ];
  const [number, other] = readings;
  if (number === undefined)
    throw new CsvError(
      `'${cell}' is not a number${mark ? ` with a decimal ${mark === '.' ? 'point' : 'comma'}` : ''}`,
    );
  if (other !== undefined)
    throw new CsvError(
      `'${cell}' could be ${number} or ${other}: say which with --decimal point or --decimal comma`,
    );
  return number;
}
