import { DateTime } from 'luxon';
import type { Preferences } from '#contracts';

/** The first time at or after `from` when the local time is `clock` (`HH:mm`). */
function next(clock: string, from: DateTime): DateTime {
  const [hour, minute] = clock.split(':').map(Number);
  const on = (day: DateTime): DateTime => day.set({ hour, minute, second: 0, millisecond: 0 });
  return on(from) >= from ? on(from) : on(from.plus({ days: 1 }));
}

/** The earliest time to send a mail: at the next digest time if the user has one, and never in quiet hours. */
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
