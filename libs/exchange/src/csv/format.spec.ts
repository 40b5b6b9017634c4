import { validateProperty } from '#contracts';
import { bufferSource } from '#part21';
import { DEFAULT_LIMITS, hasExchangeName, inputsIn, readReport } from '../index.js';
import { reportOn } from '../read.fixture.js';

const CSV = 'subject,property,value,unit,remark\nS-1,Height,12.5,mm,x\n';

async function readAsCsv(text, limits = DEFAULT_LIMITS) {
  const { inputs } = await inputsIn(bufferSource(Buffer.from(text)), 'values.csv', limits);
  return readReport(inputs[0], { limits, csv: { validate: validateProperty } }, (cycle) => cycle);
}

it('does not take CSV for an exchange file by its content or its name', async () => {
  expect((await reportOn(CSV)).findings).toMatchObject([
    { code: 'not_an_exchange_file', message: expect.stringContaining('this is not a STEP file') },
  ]);
  expect(hasExchangeName('values.csv')).toBe(false);
});

it('reads CSV when the caller asks for it', async () => {
  expect(await readAsCsv(CSV)).toMatchObject({
    properties: [{ property: 'Height', values: [{ value: 12.5, unit: 'mm' }] }],
    findings: [{ severity: 'warning', message: 'These columns are not read: remark.' }],
  });
});

it.each([
  [`${CSV}S-1,Height,tall,mm,\n`, DEFAULT_LIMITS, "line 3: 'tall' is not a number"],
  [CSV, { ...DEFAULT_LIMITS, keptBytes: 10 }, 'LIMIT_KEPT_BYTES'],
])('gives no values from a CSV file that fails (%#)', async (text, limits, cause) => {
  const { properties, findings } = await readAsCsv(text, limits);
  expect(properties).toEqual([]);
  expect(findings[0]).toMatchObject({ severity: 'error', message: expect.stringContaining(cause) });
});
