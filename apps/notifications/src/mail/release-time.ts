import { DateTime } from 'luxon';
import type { Preferences } from '#contracts';

/** The first time at or after `from` that the clock shows this. */
function next(clock: string, from: DateTime): DateTime {
  const [hour, minute] = clock.split(':').map(Number);
  const on = (day: DateTime): DateTime => day.set({ hour, minute, second: 0, millisecond: 0 });
  return on(from) >= from ? on(from) : on(from.plus({ days: 1 }));
}

/** When mail that has waited since then may go: at the next digest if there is one, and never in quiet hours. */
export function releaseTime(
  { timeZone: zone, digestAt, quietHours }: Preferences,
  waitingSince: Date,
  now: Date,
): Date {
  const local = DateTime.fromJSDate(now, { zone });
  const ready =
    digestAt === null
      ? local
      : DateTime.max(local, next(digestAt, DateTime.fromJSDate(waitingSince, { zone })));
  if (!quietHours) return ready.toJSDate();
  const { from, to } = quietHours;
  const clock = ready.toFormat('HH:mm');
  const quiet = from < to ? clock >= from && clock < to : clock >= from || clock < to;
  return (quiet ? next(to, ready) : ready).toJSDate();
}
