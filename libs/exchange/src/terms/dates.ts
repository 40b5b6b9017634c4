import { latest, startOf, type Time } from '#domain';
import { NO_START, unreadLimit, type RawDate, type RawEffectivity } from './raw-terms.js';
import { hasRole } from './roles.js';

const PLANNED = /planned|due|predicted/;
const END = /expir|until|valid_?(to|through|till)|(^|_)end(_|$)/;
const START = /effective|start/;

function isEnd({ roles }: RawDate): boolean {
  return hasRole(roles, END) && !hasRole(roles, PLANNED);
}

function isValidDate(date: RawDate): boolean {
  return hasRole(date.roles, /valid/) && !isEnd(date);
}

function isStart(date: RawDate): boolean {
  return hasRole(date.roles, START) && !hasRole(date.roles, PLANNED) && !isEnd(date) && !isValidDate(date);
}

/** True if a date's role makes it a bound of the time in which an approval holds. */
export function limitsApproval(date: RawDate): boolean {
  return isEnd(date) || isStart(date) || isValidDate(date);
}

export function earliest(times: readonly (Time | null)[]): Time | null {
  return times.filter((time) => time !== null).sort((one, other) => startOf(one) - startOf(other))[0] ?? null;
}

const timesOf = (dates: readonly RawDate[]): (Time | null)[] => dates.map(({ time }) => time);

/** The date at which an approval got its status. The start or end of its period is no such date. */
export function statusDateIn(dates: readonly RawDate[]): Time | null {
  return latest(timesOf(dates.filter((date) => hasRole(date.roles, /actual/) && !isEnd(date))));
}

export function validDateIn(dates: readonly RawDate[]): Time | null {
  const time = latest(timesOf(dates.filter(isValidDate)));
  return time && `${new Date(time).toISOString().slice(0, 19)}Z`;
}

/** The period that dates with roles such as `effective from` and `expiry` give. An invalid one needs a person's review. */
export function limitsInDates(dates: readonly RawDate[]): RawEffectivity[] {
  const [from, to] = [latest(timesOf(dates.filter(isStart))), earliest(timesOf(dates.filter(isEnd)))];
  return [
    ...(from || to ? [{ period: { from: from ?? NO_START, to } }] : []),
    ...dates
      .filter((date) => date.time === null && limitsApproval(date))
      .map(({ roles }) => unreadLimit(`The unreadable date '${roles.join(', ')}'`)),
  ];
}

/**
 * The date that orders a value: its creation date. Without one, it is the earliest date at which the value existed,
 * so that a later release date cannot put an old value after a new one.
 */
export function creationDateIn(dates: readonly RawDate[]): Time | undefined {
  const past = dates.filter((date) => !hasRole(date.roles, PLANNED) && !isEnd(date));
  const creations = past.filter(({ roles }) => hasRole(roles, /creat/));
  return earliest(timesOf(creations)) ?? earliest(timesOf(past)) ?? undefined;
}
