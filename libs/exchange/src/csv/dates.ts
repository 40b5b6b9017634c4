import { DateTime } from 'luxon';
import { timeAt, type Time } from '#domain';
import { CsvError } from './table.js';

export type DateOrder = 'dmy' | 'mdy';

const DATE = /^(\d{1,4})([-./ ]) ?(\d{1,2}|\p{L}{3,9})\2 ?(\d{1,4})(?:(?:T|,? +)(.+))?$/u;
const CLOCK = /^(\d{1,2}):(\d\d)(?::(\d\d)(?:[.,](\d+))?)? ?([AP]M)? ?(Z|UTC|GMT|[+-]\d\d(?::?\d\d)?)?$/i;
const MONTHS = 'jan feb mar apr may jun jul aug sep oct nov dec'.split(' ');

/** Infers whether the day or the month comes first, from any date with a day above 12. */
export function detectDateOrder(cells: readonly string[]): DateOrder | undefined {
  const pairs = cells.flatMap((cell) => {
    const [, first = '', , second] = DATE.exec(cell) ?? [];
    return first.length <= 2 ? [[Number(first), Number(second)] as const] : [];
  });
  const [dayFirst, monthFirst] = [
    pairs.some(([first, second]) => first > 12 && second <= 12),
    pairs.some(([, second]) => second > 12),
  ];
  return dayFirst === monthFirst ? undefined : dayFirst ? 'dmy' : 'mdy';
}

/** Parses a date or a time. A time with no offset is read in `zone`, and `onZoneUsed` is then called. */
export function readTime(
  cell: string,
  order: DateOrder | undefined,
  zone: string,
  onZoneUsed: () => void,
): Time {
  const [, first = '', mark = '', second = '', third = '', clockText] =
    DATE.exec(cell.normalize('NFKC')) ?? [];
  const clock = clockText === undefined ? undefined : CLOCK.exec(clockText);
  if (first === '' || clock === null)
    throw new CsvError(`'${cell}' is not a date: write it as 2025-03-01 or 2025-03-01T09:30:00Z`);
  const day = dayOf(cell, [first, second, third], order ?? (mark === '.' ? 'dmy' : undefined));
  const [, hours = '0', minute = '0', seconds = '0', fraction = '0', half, offset] = clock ?? [];
  const hour = half ? (Number(hours) % 12) + (/p/i.test(half) ? 12 : 0) : Number(hours);
  if (clock && !offset) onZoneUsed();
  const named = offset && /^[+-]/.test(offset) ? `UTC${offset.replace(/^(.\d\d)(\d\d)$/, '$1:$2')}` : 'UTC';
  const fields = {
    ...day,
    hour,
    minute: Number(minute),
    second: Number(seconds),
    millisecond: Number(fraction.padEnd(3, '0').slice(0, 3)),
  };
  const moment = DateTime.fromObject(fields, { zone: clock && !offset ? zone : named });
  if (!moment.isValid || moment.hour !== hour || day.year < 1001)
    throw new CsvError(`there is no such time as '${cell}'`);
  if (moment.getPossibleOffsets().length > 1)
    throw new CsvError(`'${cell}' came twice in ${zone}, when the clocks went back: give its offset`);
  return clock ? timeAt(moment.toMillis()) : moment.toISODate();
}

function dayOf(
  cell: string,
  [first = '', second = '', third = '']: readonly string[],
  order: DateOrder | undefined,
): { year: number; month: number; day: number } {
  const named = MONTHS.indexOf(second.slice(0, 3).toLowerCase()) + 1;
  const [a, b, c] = [Number(first), named || Number(second) || 0, Number(third)];
  if (first.length === 4) return { year: a, month: b, day: c };
  if (third.length !== 4)
    throw new CsvError(
      `'${cell}' has no four-digit year, so its parts could be in any order: write the year in full`,
    );
  if (named || a === b || order === 'dmy' || (order === undefined && a > 12))
    return { year: c, month: b, day: a };
  if (order === 'mdy' || b > 12) return { year: c, month: a, day: b };
  throw new CsvError(
    `'${cell}' could have the day or the month first: say which with --date-order dmy or --date-order mdy`,
  );
}
