import fc from 'fast-check';
import { evidenceFor, permitsFailure } from '../index.js';
import { assess, limit, PART, propertyAfter, range, reading, text } from './property.fixture.js';

const day = fc.integer({ min: 1, max: 25 }).map((one) => String(one).padStart(2, '0'));
const date = fc
  .tuple(fc.constantFrom('2026-02', '2026-02', '2026-02', '2027-02'), day, fc.constantFrom('', 'T08:00:00Z'))
  .map(([month, day, time]) => `${month}-${day}${time}`);
const numberIn = (min, max) => fc.integer({ min: min * 10, max: max * 10 }).map((tenths) => tenths / 10);
const readingOf = (number, more = fc.constant({})) =>
  fc.tuple(number, date, more).map((all) => reading(...all));
const rare = (arbitrary) => ({ arbitrary, weight: 1 });

// Every requirement allows 10 to 11, and none allows less than 8 or more than 13.
const requirement = fc.oneof(
  fc.tuple(numberIn(8, 10), numberIn(11, 13), date).map((all) => range(...all)),
  fc.tuple(numberIn(8, 10), date).map((all) => limit('minimum', ...all)),
  fc.tuple(numberIn(11, 13), date).map((all) => limit('maximum', ...all)),
);
const failing = readingOf(fc.oneof(numberIn(0, 7), numberIn(14, 20)));
const unreadable = fc.oneof(
  readingOf(numberIn(10, 11), fc.constantFrom({ unit: 'kg' }, { unit: undefined }, { role: 'odd' })),
  readingOf(numberIn(14, 20), fc.constant({ role: null })),
  date.map((one) => text('actual', 'pass', one)),
);
const history = fc
  .array(
    fc.oneof(
      { arbitrary: readingOf(numberIn(10, 11)), weight: 10 },
      { arbitrary: readingOf(numberIn(7, 14)), weight: 4 },
      rare(requirement),
      rare(unreadable),
    ),
    { maxLength: 60, size: 'max' },
  )
  .map((values) => [range(10, 11), ...values]);

it('lets no failing or unreadable value release an item, or take away a failure', () => {
  fc.assert(
    fc.property(history, fc.oneof(failing, unreadable), (values, bad) => {
      const [before, after] = [[values], [values, [bad]]].map((requests) => assess(propertyAfter(requests)));
      if (before.state !== 'conforming') expect(after.state).not.toBe('conforming');
      if (before.state === 'conformance_unknown') expect(after.state).toBe('conformance_unknown');
      const cited = after.failures.map((failure) => evidenceFor(PART, 'Bore', failure));
      expect(
        before.failures.filter((failure) => !cited.some((one) => permitsFailure(one, 'Bore', failure))),
      ).toEqual([]);
    }),
    { seed: 15, numRuns: 200 },
  );
});

it('gives one answer for any order of arrival, any split into requests, and any repeats', () => {
  const deliveries = history.chain((values) =>
    fc.tuple(
      fc.constant(values),
      fc.shuffledSubarray(values, { minLength: values.length }),
      fc.subarray(values),
      fc.integer({ min: 1, max: 9 }),
    ),
  );
  fc.assert(
    fc.property(deliveries, ([values, shuffled, repeats, size]) => {
      const all = [...shuffled, ...repeats];
      const requests = all.flatMap((_, at) => (at % size === 0 ? [all.slice(at, at + size)] : []));
      for (const now of ['2026-06-15T12:00:00Z', '2027-02-12T12:00:00Z'])
        expect(assess(propertyAfter(requests), now)).toEqual(assess(propertyAfter([values]), now));
    }),
    { seed: 16, numRuns: 60 },
  );
});
