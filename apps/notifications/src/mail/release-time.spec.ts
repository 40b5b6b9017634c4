import { releaseTime } from './release-time.js';

const NIGHT = { from: '22:00', to: '07:00' };

it.each([
  [{}, '2026-03-28T23:30Z', '2026-03-28T23:30Z'],
  [{ quietHours: NIGHT }, '2026-03-28T20:59Z', '2026-03-28T20:59Z'],
  // The clocks go forward that night.
  [{ quietHours: NIGHT }, '2026-03-28T21:00Z', '2026-03-29T05:00Z'],
  [{ quietHours: NIGHT }, '2026-03-29T05:00Z', '2026-03-29T05:00Z'],
  [{ digestAt: '08:00' }, '2026-01-10T07:01Z', '2026-01-11T07:00Z'],
  [{ digestAt: '06:00', quietHours: NIGHT }, '2026-01-10T12:00Z', '2026-01-11T06:00Z'],
])('in Berlin, with %j, mail from %s goes at %s', (preferences, since, expected) => {
  const all = { timeZone: 'Europe/Berlin', digestAt: null, quietHours: null, ...preferences };
  expect(releaseTime(all, new Date(since), new Date(since))).toEqual(new Date(expected));
  expect(releaseTime(all, new Date(since), new Date(expected))).toEqual(new Date(expected));
});
