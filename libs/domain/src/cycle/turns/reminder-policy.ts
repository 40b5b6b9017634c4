import { endOf, startOf, timeAt, type Time } from '../../time.js';
import type { Approval } from '../cycle.js';

/** An ISO 8601 duration in weeks, days, hours, minutes and seconds, such as `P3D` or `PT4H`. A day is 24 hours. */
export type Duration = string;

export const DURATION =
  /^P(?=.)(?:(\d{1,3})W)?(?:(\d{1,4})D)?(?:T(?=.)(?:(\d{1,5})H)?(?:(\d{1,6})M)?(?:(\d{1,7})S)?)?$/;
const UNIT_SECONDS = [604_800, 86_400, 3_600, 60, 1];

export interface Reminders {
  /** The offsets of reminders before and after the due time. */
  readonly before: readonly Duration[];
  readonly after: readonly Duration[];
  /** The interval at which reminders repeat after the last offset, until the turn ends. */
  readonly every: Duration | null;
}

/** The due time, reminders and escalations for an approval's turns. */
export interface ReminderPolicy {
  /** The time allowed from the start of each turn. If the approval also has `dueAt`, the earlier time applies. */
  readonly dueIn: Duration | null;
  readonly reminders: Reminders | null;
  /** The users to notify of an overdue turn, each with a delay from the due time. */
  readonly escalation: readonly { readonly after: Duration; readonly to: string }[];
}

export interface ReminderStep {
  readonly at: number;
  readonly kind: 'reminder' | 'overdue' | 'escalated';
  readonly to?: string;
}

const DEFAULT_REMINDERS: Reminders = { before: ['P1D'], after: ['P1D', 'P3D'], every: 'P1W' };

export function millisecondsIn(duration: Duration): number {
  const parts = DURATION.exec(duration)?.slice(1) ?? [];
  return UNIT_SECONDS.reduce((sum, seconds, at) => sum + seconds * Number(parts[at] ?? 0), 0) * 1000;
}

export function dueTimeOf({ dueAt, chase }: Approval, since: Time): Time | null {
  if (!chase?.dueIn) return dueAt;
  const relative = startOf(since) + millisecondsIn(chase.dueIn);
  return dueAt !== null && endOf(dueAt) <= relative ? dueAt : timeAt(relative);
}

/**
 * The reminders and escalations that fell due between `after` and `now`, and the time of the next one. Of
 * several missed reminders only the last is returned; every missed escalation is.
 */
export function reminderSteps(
  policy: ReminderPolicy | undefined,
  dueAt: Time,
  after: number,
  now: number,
): { steps: ReminderStep[]; next: number | null } {
  const due = endOf(dueAt);
  const { before, after: later, every } = policy?.reminders ?? DEFAULT_REMINDERS;
  const overdue = [due, ...later.map((duration) => due + millisecondsIn(duration))];
  const [last, period] = [Math.max(...overdue), every === null ? 0 : millisecondsIn(every)];
  if (period > 0)
    overdue.push(
      ...[0, 1].map((more) => last + (Math.max(0, Math.floor((now - last) / period)) + more) * period),
    );
  const reminders = [
    ...before.map((duration): ReminderStep => ({ at: due - millisecondsIn(duration), kind: 'reminder' })),
    ...overdue.map((at): ReminderStep => ({ at, kind: 'overdue' })),
  ].sort((one, other) => one.at - other.at);
  const escalations = (policy?.escalation ?? []).map(({ after: duration, to }): ReminderStep => ({
    at: due + millisecondsIn(duration),
    kind: 'escalated',
    to,
  }));
  const isDue = ({ at }: ReminderStep): boolean => at > after && at <= now;
  const next = Math.min(
    ...[...reminders, ...escalations].map(({ at }) => at).filter((at) => at > Math.max(now, after)),
  );
  return {
    steps: [...reminders.filter(isDue).slice(-1), ...escalations.filter(isDue)],
    next: next === Infinity ? null : next,
  };
}
