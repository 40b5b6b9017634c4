import { parseLimits } from '#runtime/limits';

it('reads numbers and sizes, and keeps the default of a blank or missing variable', () => {
  expect(
    parseLimits({ LIMIT_FILE_BYTES: '500MB', LIMIT_CYCLE_ITEMS: '7', LIMIT_NESTING: ' ' }),
  ).toMatchObject({
    fileBytes: 500 * 2 ** 20,
    cycleItems: 7,
    nesting: 64,
    findings: 1_000,
    documentBytes: 100 * 2 ** 20,
  });
});

it.each([
  ['LIMIT_DOCUMENT_BYTES', 'lots', 'give a whole number above 0'],
  ['LIMIT_FINDINGS', '5001', 'it can be at most 5000'],
  ['LIMIT_BODY_BYTES', '9MB', 'it can be at most 8388608'],
])('refuses %s=%s', (name, value, cause) => {
  expect(() => parseLimits({ [name]: value })).toThrow(`${name} is '${value}': ${cause}`);
});
