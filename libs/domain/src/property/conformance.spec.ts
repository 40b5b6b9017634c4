import fc from 'fast-check';
import {
  addValues,
  ReferenceData,
  conformanceOf,
  findUsageError,
  ucumCode,
  usesInProperty,
  withoutKnown,
} from '../index.js';

const tolerance = (value, lower, upper, unit) => ({
  form: 'tolerance',
  role: 'required',
  value,
  lower,
  upper,
  unit,
});
const max = (value, unit) => ({ form: 'limit', role: 'required', qualifier: 'maximum', value, unit });
const range = (lower, upper, unit) => ({ form: 'range', role: 'required', lower, upper, unit });
const actual = (value, createdAt, more) => ({
  form: 'numeric',
  role: 'actual',
  value,
  unit: 'mm',
  createdAt,
  ...more,
});
const add = (before, ...values) =>
  addValues(
    before,
    { subject: { id: 'S', version: null }, property: 'Bore', values },
    '2026-12-01T00:00:00Z',
  );

it.each([
  [tolerance(1, 0, 0.1, 'mm'), 1.1, 'mm', 'conforming'],
  [tolerance(0.7, 0, 0.1, 'mm'), 0.8, 'mm', 'conforming'],
  [tolerance(1, 0, 0.1, 'mm'), 1.1000000000000003, 'mm', 'nonconforming'],
  [tolerance(10, -0.3, -0.1, 'mm'), 10, 'mm', 'nonconforming'],
  [range(25.4, 25.4, 'mm'), 1, '[in_i]', 'conforming'],
  [range(1, 1, '[in_i]'), 25.4, 'mm', 'conforming'],
  [max(25.4, 'mm'), 1.00000001, '[in_i]', 'nonconforming'],
  [range(0, 0, 'Cel'), 32, '[degF]', 'conforming'],
  [range(98.6, 98.6, '[degF]'), 37, 'Cel', 'conforming'],
  [tolerance(68, -9, 9, '[degF]'), 25.01, 'Cel', 'nonconforming'],
  [max(10, 'm/s'), 36, 'km/h', 'conforming'],
  [{ ...max(1.5, 'h'), qualifier: 'minimum' }, 89, 'min', 'nonconforming'],
  [max(1, 'mm'), 0, 'kg', 'unknown'],
  [max(1, 'mm'), 0, undefined, 'unknown'],
])('against %j, %s %s is %s', (specification, value, unit, expected) =>
  expect(conformanceOf(specification, { value, unit })).toBe(expected),
);

it('includes both ends of any tolerance, in another unit too, and excludes the next digit', () => {
  fc.assert(
    fc.property(fc.integer({ min: 1, max: 1e6 }), fc.nat(999), (nominal, offset) => {
      const band = tolerance(nominal / 1000, -offset / 1000, offset / 1000, '[in_i]');
      const at = (thousandths) => conformanceOf(band, { value: (thousandths * 254) / 10_000, unit: 'mm' });
      expect([-offset - 1, -offset, offset, offset + 1].map((step) => at(nominal + step))).toEqual([
        'nonconforming',
        'conforming',
        'conforming',
        'nonconforming',
      ]);
    }),
    { seed: 77, numRuns: 300 },
  );
});

it('knows the usual spellings of units, and guesses at no other', () => {
  expect(['in', 'ft', '°C', '° F', 'Hours', 'µm', 'mm²', 'N·m', '[degF]'].map(ucumCode)).toEqual([
    '[in_i]',
    '[ft_i]',
    'Cel',
    '[degF]',
    'h',
    'um',
    'mm2',
    'N.m',
    '[degF]',
  ]);
  expect(['furlong', '2mm', 'm m', '__proto__', 'constructor', '(('].map(ucumCode)).toEqual(
    Array(6).fill(undefined),
  );
});

it('picks the latest value by creation time, in whatever order the values arrive', () => {
  const values = [
    { ...max(1, 'mm'), createdAt: '2026-01-01' },
    { ...max(2, 'mm'), createdAt: '2026-01-02' },
    actual(3, '2026-01-03T00:00:00Z'),
    actual(1.5, '2026-01-03T00:00:00.500Z'),
    actual(9, '2026-02-01', { role: 'Numeric_estimate' }),
  ];
  fc.assert(
    fc.property(fc.shuffledSubarray(values, { minLength: values.length }), (order) => {
      expect(order.reduce((before, value) => add(before, value).property, null)).toMatchObject({
        conformance: 'conforming',
        valueCount: 5,
        actual: { value: 1.5 },
      });
    }),
    { seed: 5 },
  );
});

it('emits a conformance event only when conformance changes', () => {
  const first = add(null, max(1, 'mm'), actual(2, '2026-01-01'));
  expect(first.events.at(-1)).toEqual({
    type: 'property.conformance-changed',
    data: { conformance: 'nonconforming', previousConformance: 'unknown' },
  });
  expect(add(first.property, actual(3, '2026-01-02')).events.map(({ type }) => type)).toEqual([
    'property.values-added',
  ]);
});

it('drops as many values from a file as are known already', () => {
  const one = actual(1, '2026-01-01');
  expect(
    withoutKnown(
      [one, one, actual(2, '2026-01-01')],
      [Object.fromEntries(Object.entries(one).reverse())],
    ).map(({ value }) => value),
  ).toEqual([1, 2]);
});

it('takes a property that no one has defined, but not a class that belongs elsewhere', () => {
  const classes = new ReferenceData([
    { id: 'urn:acme:Waiver', ancestors: ['Concession'], description: null },
  ]);
  const codeFor = (property) =>
    findUsageError(usesInProperty({ property, values: [actual(1)] }), classes)?.code;
  expect(['Bore', 'urn:plcs:rdl:std:Not yet approved', 'urn:acme:waiver'].map(codeFor)).toEqual([
    undefined,
    'wrong_class',
    'wrong_class',
  ]);
});
