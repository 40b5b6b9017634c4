import {
  addValues,
  assessProperties,
  citesFailure,
  citesProperty,
  concessionFor,
  evaluate,
  permitsFailure,
  PLAIN_TERMS,
  readingFrom,
  readingsAt,
} from '../index.js';
import {
  assess,
  limit,
  NOW,
  PART,
  propertyAfter,
  range,
  reading,
  text,
  undated,
} from './property.fixture.js';

const BAND = range(10, 11);
const [OK, BAD, UNKNOWN] = ['conforming', 'nonconforming', 'conformance_unknown'];
const MARCH = '2026-03-01';
const as = (role, value) => ({ ...value, role });
const inUnit = (unit, value) => ({ ...value, unit });
const failed = (property, now) => assess(property, now).failures.map(({ value }) => value.value);

it.each([
  ['a plain reading', OK, [BAND, reading(10.5)]],
  ['a failing estimate', OK, [BAND, reading(10.5), as('Numeric_estimate', reading(20, MARCH))]],
  ['a nominal value', OK, [BAND, reading(10.5), as('nominal', reading(10, MARCH))]],
  ['values with no requirement', 'not_required', [reading(1), as('odd', reading(2)), text(null, 'x')]],
  ['a requirement of a design', 'not_required', [BAND]],
  ['a failing number with no role', UNKNOWN, [BAND, reading(10.5), as(null, reading(12, MARCH))]],
  [
    'a passing number with no role, after a failure',
    BAD,
    [BAND, reading(12), as(null, reading(10.5, MARCH))],
  ],
  ['the role measured', BAD, [BAND, as('Measured', reading(12))]],
  ['an unknown role', UNKNOWN, [BAND, reading(10.5), as('as_found', reading(10.5, MARCH))]],
  ['an unknown role, then a pass', OK, [BAND, as('as_found', reading(12)), reading(10.5, MARCH)]],
  ['failed bounds with an unknown role', UNKNOWN, [as('drawing', BAND), reading(12)]],
  ['bounds with no role', BAD, [as(null, BAND), reading(12)]],
  ['an actual range within', OK, [BAND, as('actual', range(10, 11, MARCH))]],
  ['an actual range with one end out', BAD, [BAND, as('actual', range(10.5, 11.1, MARCH))]],
  [
    'an actual tolerance with one end out',
    BAD,
    [BAND, { ...reading(10.9), form: 'tolerance', lower: 0, upper: 0.2 }],
  ],
  ['an actual limit against a range', UNKNOWN, [BAND, as('actual', limit('maximum', 10.5, MARCH))]],
  ['an actual limit within a limit', OK, [limit('maximum', 2), as('actual', limit('maximum', 1, MARCH))]],
  ['a reading with no unit', UNKNOWN, [inUnit('%', range(0, 50)), inUnit(undefined, reading(0.2))]],
  ['a requirement with no unit', UNKNOWN, [inUnit(undefined, BAND), reading(10.5)]],
  ['a minimum, then a maximum', BAD, [limit('minimum', 10), limit('maximum', 11, '2026-01-02'), reading(9)]],
  [
    'a range after both limits',
    OK,
    [limit('minimum', 10), limit('maximum', 11), range(8, 12, MARCH), reading(9)],
  ],
  ['the end of a range that a limit leaves', BAD, [BAND, limit('maximum', 12, MARCH), reading(9)]],
  ['the end of a range that a limit replaces', OK, [BAND, limit('maximum', 12, MARCH), reading(11.5)]],
  ['two requirements of one date', BAD, [BAND, range(9, 13), reading(12)]],
  ['a minimum above the maximum', UNKNOWN, [limit('minimum', 12), limit('maximum', 11), reading(11.5)]],
  ['limits in units that do not convert', UNKNOWN, [limit('minimum', 1), inUnit('kg', limit('maximum', 9))]],
  ['a required number', UNKNOWN, [as('required', reading(10)), reading(10.1)]],
  ['a required number that is met exactly', OK, [as('required', reading(4)), reading(4)]],
  ['a required number, then a range', OK, [as('required', reading(10, '2025-01-01')), BAND, reading(10.1)]],
  ['a pass dated next year', BAD, [BAND, reading(12), reading(10.5, '2027-02-01')]],
  ['only a pass dated next year', 'not_measured', [BAND, reading(10.5, '2027-02-01')]],
  ['a failure dated next year', BAD, [BAND, reading(10.5), reading(12, '2027-02-01')]],
  ['a wider requirement dated next month', BAD, [BAND, reading(12), range(9, 13, '2026-07-15')]],
  [
    'a failure of the only requirement, dated next month',
    UNKNOWN,
    [range(10, 11, '2026-07-15'), reading(12)],
  ],
  ['a pass from a clock that is a minute ahead', OK, [BAND, reading(10.5, '2026-06-15T12:01:00Z')]],
  [
    'that pass, and a failure that arrives now',
    BAD,
    [BAND, reading(10.5, '2026-06-15T12:01:00Z'), undated(reading(12))],
  ],
  ["a pass on today's date in the Pacific", OK, [BAND, reading(10.5, '2026-06-16')]],
  [
    'eight holes of one date',
    BAD,
    [BAND, ...[10.1, 10.2, 12, 10.3, 10.4, 10.5, 10.6, 10.7].map((one) => reading(one))],
  ],
  [
    'a pass with a time, and a failure only that day',
    BAD,
    [BAND, reading(12), reading(10.5, '2026-02-01T23:00:00Z')],
  ],
  ['another text', BAD, [text('required', 'pass'), text('actual', 'fail')]],
  ['the same word', OK, [text('required', 'Accept'), text('actual', ' OK ')]],
  ['a text against a range', UNKNOWN, [BAND, reading(10.5), text('actual', 'pass', MARCH)]],
  ['a number against a text', UNKNOWN, [text('required', 'pass'), reading(1)]],
  [
    'a text and a range, each met',
    OK,
    [BAND, text('required', 'pass'), reading(10.5), text('actual', 'ok', MARCH)],
  ],
  ['a text and a range, one met', 'not_measured', [BAND, text('required', 'pass'), reading(10.5)]],
  [
    'a failure, then a reading in the wrong unit',
    UNKNOWN,
    [BAND, reading(12), inUnit('kg', reading(10.5, MARCH))],
  ],
  [
    '100 mph within 120 kph, as stored',
    BAD,
    [inUnit('kph', limit('maximum', 120)), inUnit('mph', reading(100))],
  ],
])('finds %s to be %s, in either order', (_, state, values) => {
  for (const order of [values, values.toReversed()]) {
    expect(assess(propertyAfter([order])).state).toBe(state);
    expect(assess(propertyAfter(order.map((value) => [value]))).state).toBe(state);
  }
});

it('lets a future value count from its date, with no write', () => {
  const passed = propertyAfter([[BAND, reading(12), reading(10.5, '2027-02-01')]]);
  const widened = propertyAfter([[BAND, reading(12), range(9, 13, '2027-02-01')]]);
  expect([passed, widened].map((one) => assess(one, '2027-02-01T12:00:00Z'))).toMatchObject([
    { state: OK, warnings: [{ code: 'earlier_failure' }] },
    { state: OK, warnings: [{ code: 'requirement_widened' }] },
  ]);
  expect(assess(propertyAfter([[BAND, reading(10.5)]])).warnings).toEqual([]);
});

it('keeps every failure since the last pass', () => {
  const values = [reading(20, '2026-01-05'), reading(10.5, '2026-01-06'), reading(15), reading(11.1, MARCH)];
  expect(failed(propertyAfter([[BAND, ...values]]))).toEqual([15, 11.1]);
});

it('keeps the worst of ten thousand failures in a summary of bounded size', () => {
  const values = Array.from({ length: 10_000 }, (_, at) =>
    reading(at === 77 ? 99 : 12 + at / 1e4, new Date(1.77e12 + at * 1e6).toISOString()),
  );
  const property = propertyAfter([values, [BAND]]);
  expect(failed(property)).toContain(99);
  expect(JSON.stringify(property).length).toBeLessThan(10_000);
});

it('takes the undated values of a request or a file as one inspection, and a later request as the next', () => {
  const [bad, good] = [12, 10.5].map((value) => undated(reading(value)));
  const inParts = (importIds) =>
    [[BAND, bad], [good]].reduce(
      (before, values, at) =>
        addValues(before, { subject: PART, property: 'Bore', values }, NOW, importIds[at]).property,
      null,
    );
  expect(propertyAfter([[BAND, bad, good]]).conformance).toBe(BAD);
  expect(assess(inParts(['file', 'file'])).failures).toMatchObject([
    { measuredAt: null, recordedAt: NOW, importId: 'file' },
  ]);
  expect(inParts([]).conformance).toBe(OK);
});

it('dates a failure by the later of its reading and its requirement to arrive', () => {
  const later = '2026-06-20T00:00:00Z';
  const { property } = addValues(
    propertyAfter([[reading(12)]]),
    { subject: PART, property: 'Bore', values: [BAND] },
    later,
  );
  expect(assess(property, later).failures).toMatchObject([{ measuredAt: '2026-02-01', recordedAt: later }]);
});

it('needs a reading for each requirement of a made thing', () => {
  const states = (properties, isMade) =>
    assessProperties(properties, PART, NOW, isMade)
      .map(({ state }) => state)
      .sort();
  const required = propertyAfter([[BAND]]);
  expect(states([required], true)).toEqual(['not_measured']);
  expect(states([propertyAfter([[BAND]], { ...PART, type: 'Product_as_realized' })])).toEqual([
    'not_measured',
  ]);
  expect(states([required, propertyAfter([[reading(1)]], PART, 'Mass')])).toEqual([
    'not_measured',
    'not_required',
  ]);
});

it('holds a reading with no version against the version that is asked about', () => {
  const [b, c] = ['B', 'C'].map((version) => ({ ...PART, version }));
  const properties = [
    propertyAfter([[range(9, 13)]], b),
    propertyAfter([[BAND]], c),
    propertyAfter([[reading(12)]], { ...PART, id: ' P-1 ' }),
  ];
  expect([b, c].map((item) => assessProperties(properties, item, NOW))).toMatchObject([
    [{ state: OK }],
    [{ state: BAD, subject: c, message: 'Bore is 12 mm, where 10 to 11 mm is required' }],
  ]);
  expect(concessionFor(properties[1], PLAIN_TERMS, NOW, undefined, properties).approval.items).toEqual([c]);
});

describe('a drafted concession', () => {
  const evidenceOf = (property) =>
    concessionFor(property, PLAIN_TERMS, NOW).approval.concession.justifications.flatMap(
      ({ evidence }) => evidence,
    );

  it.each([
    [[BAND, reading(9), reading(12), as('actual', range(10, 13, MARCH))], 3],
    [[text('required', 'pass'), text('actual', 'Leaks: 3 drops'), text('actual', 'x'.repeat(9000))], 2],
  ])('cites and permits every failure (%#)', (values, count) => {
    const property = propertyAfter([values]);
    const { failures } = assess(property);
    expect(failures).toHaveLength(count);
    for (const check of [citesFailure, permitsFailure])
      expect(
        failures.filter((one) => evidenceOf(property).some((cited) => check(cited, 'bore', one))),
      ).toEqual(failures);
    expect(
      evidenceOf(property).map((one) => [citesProperty(one, 'Bore'), citesProperty(one, 'Mass')]),
    ).toEqual(Array(count).fill([true, false]));
  });

  it('permits a smaller failure on the same side, and no other', () => {
    const [cited] = evidenceOf(propertyAfter([[BAND, reading(12)]]));
    const failureAt = (value) => assess(propertyAfter([[BAND, reading(value, MARCH)]])).failures[0];
    expect([11.5, 12, 12.1, 9.9].map((value) => permitsFailure(cited, 'Bore', failureAt(value)))).toEqual([
      true,
      true,
      false,
      false,
    ]);
    expect(citesFailure(cited, 'Bore', failureAt(11.5))).toBe(false);
  });
});

describe('a condition', () => {
  const compared = (operator) => ({ subject: PART, property: 'Bore', operator, value: 11, unit: 'mm' });

  it.each([
    ['the latest reading', true, [reading(12), reading(10, MARCH)]],
    ['a reading that arrives late', true, [reading(10, MARCH), reading(12)]],
    ['several readings of one date', false, [reading(12), reading(10)]],
    ['the role measured', false, [reading(10), as('measured', reading(12, MARCH))]],
    ['a range', false, [reading(10), as('actual', range(10, 12, MARCH))]],
    ['a future pass', false, [reading(12), reading(10, '2027-01-01')]],
    ['only a future pass', null, [reading(10, '2027-01-01')]],
    ['a future failure', false, [reading(10), reading(12, '2027-01-01')]],
    ['a missing unit', null, [reading(10), inUnit(undefined, reading(10, MARCH))]],
    ['a failing number with no role', null, [reading(10), as(null, reading(12, MARCH))]],
    ['a text', null, [reading(10), text('actual', 'sensor fault', MARCH)]],
  ])('on %s is %s, however it is worded, from the property and from its events', (_, result, values) => {
    let [property, published] = [null, []];
    for (const value of values) {
      const added = addValues(property, { subject: PART, property: 'Bore', values: [value] }, NOW);
      property = added.property;
      published = [...readingFrom(property.id, property.version, added.events[0].data), ...published];
    }
    for (const test of [compared('<'), { not: compared('>=') }])
      expect([readingsAt([property], NOW), published].map((readings) => evaluate(test, readings))).toEqual([
        result,
        result,
      ]);
  });

  it('replays a reading from an older history as it was evaluated then', () => {
    const { id: propertyId } = propertyAfter([[reading(1)]]);
    const test = { ...compared('<'), value: 120, unit: 'kph' };
    expect(evaluate(test, [{ propertyId, version: 1, value: 100, unit: 'mph' }])).toBe(true);
    expect(evaluate(test, readingsAt([propertyAfter([[inUnit('mph', reading(100))]])], NOW))).toBe(false);
  });
});
