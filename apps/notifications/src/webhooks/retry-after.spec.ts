import { retryAfterMs } from './retry-after.js';

const NOW = Date.parse('1994-11-06T08:49:00Z');

it.each([
  ['30', 30_000],
  ['0', 1_000],
  ['9'.repeat(30), 3_600_000],
  ['Sun, 06 Nov 1994 08:49:37 GMT', 37_000],
  ['Sunday, 06-Nov-94 08:49:37 GMT', 37_000],
  ['Sun Nov  6 08:49:37 1994', 37_000],
  ['Sat, 05 Nov 1994 08:49:37 GMT', 1_000],
  ['Mon, 07 Nov 1994 08:49:37 GMT', 3_600_000],
  ['-5', null],
  ['soon', null],
  [undefined, null],
])('reads Retry-After %s as %s ms', (header, wait) => {
  expect(retryAfterMs({ 'retry-after': header }, NOW)).toBe(wait);
});

it("measures a date by the receiver's clock", () => {
  const headers = { date: 'Sun, 06 Nov 1994 09:00:00 GMT', 'retry-after': 'Sun, 06 Nov 1994 09:00:05 GMT' };
  expect(retryAfterMs(headers, NOW)).toBe(5_000);
});
