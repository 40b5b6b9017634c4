import { convert, ucumCode, whyNotAUnit } from '../index.js';

const MEANINGS = [
  ['MM', 1, 'mm'],
  ['mm.', 1, 'mm'],
  ['M', 1, 'm'],
  ['IN.', 25.4, 'mm'],
  ['mils', 0.0254, 'mm'],
  ['yd', 0.9144, 'm'],
  ['µin', 0.0254, 'um'],
  ['in²', 645.16, 'mm2'],
  ['in^2', 645.16, 'mm2'],
  ['sq ft', 144, '[sin_i]'],
  ['ha', 10_000, 'm2'],
  ['PSI', 1, '[psi]'],
  ['ksi', 1000, '[psi]'],
  ['lbf/in²', 1, '[psi]'],
  ['lb/in2', 1, '[psi]'],
  ['MPA', 1, 'N/mm2'],
  ['N/MM²', 1, 'MPa'],
  ['kΩ', 1000, 'Ohm'],
  ['MΩ', 1e6, 'Ohm'],
  ['mΩ', 0.001, 'Ohm'],
  ['k\u2126', 1000, 'Ohm'],
  ['ma', 0.001, 'A'],
  ['µF', 1000, 'nF'],
  ['kWh', 3.6, 'MJ'],
  ['ft-lb', 12, '[in_i].[lbf_av]'],
  ['lb·ft', 12, '[in_i].[lbf_av]'],
  ['in-lb', 1, '[in_i].[lbf_av]'],
  ['in. lbs', 1, '[in_i].[lbf_av]'],
  ['N-m', 1, 'N.m'],
  ['N m', 1, 'N.m'],
  ['kNm', 1000, 'N.m'],
  ['kgf·cm', 0.0980665, 'N.m'],
  ['rpm', 1, '/min'],
  ['RPM', 1, '/min'],
  ['rev/min', 1, '/min'],
  ['mph', 1.609344, 'km/h'],
  ['kph', 1, 'km/h'],
  ['ft/s', 0.3048, 'm/s'],
  ['ft/sec²', 0.3048, 'm/s2'],
  ['m·s⁻¹', 1, 'm/s'],
  ['in/min', 25.4, 'mm/min'],
  ['C', 274.15, 'K'],
  ['F', 1, '[degF]'],
  ['deg C', 1, 'Cel'],
  ['°C/min', 1, 'K/min'],
  ['DEGREE_CELSIUS', 1, 'Cel'],
  ['MILLI METRE', 1, 'mm'],
  ['.MILLI.,.METRE.', 1, 'mm'],
  ['MEGAPASCAL', 1, 'MPa'],
  ['kilo_gram', 1, 'kg'],
  ['kiloNewton', 1000, 'N'],
  ['megavolt', 1000, 'kV'],
  ['farad', 1e6, 'uF'],
  ['siemens', 1000, 'mS'],
  ['square metre', 1, 'm2'],
  ['metres per second', 1, 'm/s'],
  ['newton metre', 1, 'N.m'],
  ['mPa.s', 1, 'cP'],
  ['ph', 1, '[pH]'],
  ['pH', 1, '[pH]'],
  ['each', 1, 'EA'],
  ['pcs', 1, 'each'],
  ['hrc', 1, 'HRC'],
  ['HBW', 1, 'HB'],
  ['Shore A', 1, 'SHORE-A'],
];

it.each(MEANINGS)('reads 1 %s as %s %s, and stores a code that reads the same', (spelling, value, unit) => {
  const code = ucumCode(spelling);
  expect(code).toBeDefined();
  expect(ucumCode(code)).toBe(code);
  expect(convert(1, code, unit)?.toNumber()).toBe(value);
});

it.each([
  'mm',
  'm/s2',
  'kg.m-2',
  '10*3/L',
  '/min',
  '1',
  '%',
  'mm[Hg]',
  "[in_i'Hg]",
  'um{Ra}',
  'cal_IT',
  'W/(m.K)',
  'dB',
  'B[10.nV]',
  'mS',
  'mT',
  "'",
  "''",
  'Cel',
  'a',
  'ml',
])('leaves the UCUM code %s as it is', (code) => expect(ucumCode(code)).toBe(code));

it.each(['gal', 'Gal', 'pt', 'ML', 'Mm', 'mPa', 'MS', 'mt', 'kt', 'ton', 'C/min', 'gal/min'])(
  'refuses %s as ambiguous, and says what to write',
  (spelling) => {
    expect(ucumCode(spelling)).toBeUndefined();
    expect(whyNotAUnit(spelling)).toMatch(/is ambiguous as a unit: write \S+.* or \S+/);
  },
);

it.each(['ct', 'at', 'am', 'pd', 'ka', 'Mb', 'fph', 'kG', 'PS', 'mh'])(
  'refuses %s, which only UCUM reads as a unit',
  (spelling) => expect(ucumCode(spelling)).toBeUndefined(),
);

it.each([
  ['HRC', 'HV'],
  ['HRC', 'HRB'],
  ['HV10', 'HV1'],
  ['Shore A', 'Shore D'],
  ['HB', '%'],
  ['HB', '1'],
  ['HRC', undefined],
  ['each', '%'],
  ['um{Ra}', 'um{Rz}'],
  ['%', undefined],
])('does not compare %s with %s', (one, other) =>
  expect([convert(1, one, other), convert(1, other, one)]).toEqual([undefined, undefined]),
);
