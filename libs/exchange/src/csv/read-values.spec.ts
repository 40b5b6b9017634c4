import iconv from 'iconv-lite';
import { validateProperty } from '#contracts';
import { readValues } from './read-values.js';

const read = (text, options = {}) =>
  readValues(Buffer.from(text), { ...options, validate: validateProperty });
const CLEAN =
  'subject,property,value,unit,createdAt\nS-1,Höhe,1204.5,µm,2026-03-14T09:30:00Z\nS-1,Höhe,-0.25,mm,2026-03-02\n';
const one = (cells, options) => read(`subject;property;value;lower;upper;date;unit\nS;P;${cells}`, options);

it('reads a value a row, grouped by property', () => {
  expect(read(CLEAN)).toMatchObject({
    errors: [],
    properties: [
      {
        subject: { id: 'S-1' },
        property: 'Höhe',
        values: [
          { form: 'numeric', role: 'actual', value: 1204.5, unit: 'um', createdAt: '2026-03-14T09:30:00Z' },
          { value: -0.25 },
        ],
      },
    ],
  });
});

it.each(
  Object.entries({
    'a German sheet': iconv.encode(
      'Prüfbericht;;\r\n\r\nPart number;Property;Value;Unit;Date;Note\r\nS-1;Höhe;1.204,5;µm;14.03.2026 09:30;x\r\n;;;;;\r\nS-1;Höhe;-0,25;mm;02.03.2026;\r\n',
      'windows-1252',
    ),
    'Unicode text': iconv.encode(CLEAN.replaceAll(',', '\t'), 'utf-16'),
    'an American sheet':
      '\ufeffsep=,\n"Subject","Property","Value (mm)","Unit","Created at"\r"S-1", Höhe ,"1,204.5",µm,3/14/2026 9:30 AM\r"S-1",Höhe,−0.25,,3/2/2026',
  }),
)('reads %s like a clean file', (_, content) =>
  expect(read(content).properties).toEqual(read(CLEAN).properties),
);

it.each([
  ['12;-0.1;0.2', { form: 'tolerance', role: 'required', lower: -0.1 }],
  [';1;2', { form: 'range', lower: 1, upper: 2 }],
  [';;2', { form: 'limit', qualifier: 'maximum', value: 2 }],
])('infers the form of %s from the filled cells', (cells, value) =>
  expect(one(cells).properties[0].values).toMatchObject([value]),
);

it.each([
  ['1,234', {}, /'1,234' could be 1234 or 1.234.*--decimal/],
  ['1.234', {}, /could be/],
  ['n/a', {}, /not a number/],
  ['1e999', {}, /finite/],
  ['1;;;01/02/2026', {}, /day or the month first.*--date-order/],
  ['1;;;1/2/26', {}, /four-digit year/],
  ['1;;;2026-02-30', {}, /no such time/],
  ['1;;;46054', {}, /not a date/],
  ['1;;;2026-10-25 02:30', { timeZone: 'Europe/Berlin' }, /came twice/],
  [';2;1', {}, /upside down/],
  ['12.1;12;12.2', {}, /reading with its limits/],
  ['1;;;;furlong', {}, /'furlong' is not a known unit/],
  ['1;;;;mm;5', {}, /more cells/],
])('refuses %s, naming the line and the cause', (cells, options, cause) => {
  expect(one(cells, options)).toMatchObject({
    properties: [],
    errors: [expect.stringMatching(new RegExp(`^line 2: .*${cause.source}`))],
  });
});

it('takes options for what is ambiguous', () => {
  const { properties } = one('1,234;;;01/02/2026 10:00', {
    decimal: ',',
    dateOrder: 'dmy',
    timeZone: 'Europe/Berlin',
  });
  expect(properties[0].values).toMatchObject([{ value: 1.234, createdAt: '2026-02-01T09:00:00Z' }]);
});
