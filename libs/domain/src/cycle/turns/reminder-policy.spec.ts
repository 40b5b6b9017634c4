import { reminderSteps, dueTimeOf } from './reminder-policy.js';

const DUE = '2026-03-10T00:00:00Z';
const day = (days) => Date.parse(DUE) + days * 86_400_000;
const inDays = ({ steps, next }) => [
  ...steps.map(({ kind, at }) => `${kind} ${(at - day(0)) / 86_400_000}`),
  next && (next - day(0)) / 86_400_000,
];

it('reminds the day before, on the day, and then for as long as the turn lasts', () => {
  const told = [];
  for (
    let now = day(-5), after = now;
    now < day(18);
    after = now, now = reminderSteps(undefined, DUE, after, now).next
  )
    told.push(...inDays(reminderSteps(undefined, DUE, after, now)).slice(0, -1));
  expect(told).toEqual(['reminder -1', 'overdue 0', 'overdue 1', 'overdue 3', 'overdue 10', 'overdue 17']);
});

it('after an outage, gives the last reminder that was missed and every escalation', () => {
  const chase = {
    reminders: { before: ['P1D'], after: ['P1D'], every: null },
    escalation: [
      { after: 'PT12H', to: 'a' },
      { after: 'P2D', to: 'b' },
    ],
  };
  expect(inDays(reminderSteps(chase, DUE, day(-5), day(3)))).toEqual([
    'overdue 1',
    'escalated 0.5',
    'escalated 2',
    null,
  ]);
});

it('takes the earlier of a date and a duration', () => {
  const due = (dueIn) => dueTimeOf({ dueAt: '2026-03-10', chase: { dueIn } }, '2026-03-01T12:00:00Z');
  expect([due('P1W'), due('P2W')]).toEqual(['2026-03-08T12:00:00Z', '2026-03-10']);
});
