import {
  incompleteImport,
  lostMessages,
  missingNotices,
  notExactlyOnce,
  outOfOrder,
  outOfSequence,
  skippedTurns,
  unapproved,
} from './checker.js';

const signOff = (approvalId, code?) => ({
  command: { type: 'sign-off', approvalId },
  refusal: code && { code },
});

it('notices a sign-off that is refused in its turn, or taken out of it', () => {
  const check = (...history) => outOfSequence('c', history);
  expect(check(signOff('quality', 'blocked'), signOff('design'), signOff('stress'))).toEqual([]);
  expect(check(signOff('design'), signOff('stress', 'blocked'))).toEqual([
    'sequence: stress of c was refused in its turn, as blocked',
  ]);
  expect(check(signOff('stress'))).toEqual(['sequence: stress of c was signed out of turn']);
});

it('notices a contended cycle that does not end approved, or has a sign-off refused', () => {
  const cycles = [
    { _id: 'good', status: 'approved' },
    { _id: 'open', status: 'not_yet_approved' },
    { _id: 'refused', status: 'approved' },
  ];
  const histories = new Map([['refused', [signOff('all', 'approval_closed')]]]);
  expect(unapproved(['good', 'open', 'refused'], cycles, histories)).toEqual([
    'contention: open is not_yet_approved, with 0 refused',
    'contention: refused is approved, with 1 refused',
  ]);
});

it('allows an event to be repeated, but not to overtake another or go missing', () => {
  const history = [1, 2].map((sequence) => ({ sequence, events: [{ type: 'property.values-added' }] }));
  const event = (n) => ({ id: `e${n}`, sequence: `${n}-0`, type: 'countersign.property.values-added' });
  const check = (order) => outOfOrder(new Map([['p', history]]), new Map([['p', order.map(event)]])).length;
  expect([[1, 2, 1], [2, 1, 2], [1]].map(check)).toEqual([0, 1, 1]);
});

it('notices an ended turn with no notice only if it was still open when a later one was told', () => {
  const time = (second) => new Date(second * 1000).toISOString();
  const event = (change, cycleId, second) => ({
    type: `countersign.approval.turn-${change}`,
    key: cycleId,
    time: time(second),
    data: { cycleId, approvalId: 'design', approver: 'design', turn: 1 },
  });
  const turn = { cycleId: 'later', approvalId: 'design', party: 'design', version: 1 };
  const endingAt = (second) =>
    skippedTurns(
      [event('started', 'first', 1), event('started', 'later', 2), event('ended', 'first', second)],
      [{ kind: 'your_turn', turn, at: time(4) }],
      1,
    );
  expect([3, 5].map(endingAt)).toEqual([[], ['notice: first,design,design,1 has 0 notices']]);
});

it('notices an acknowledged command that has no history entry, or two', () => {
  const entry = { command: { comment: 'mark' } };
  const check = (entries) => notExactlyOnce([{ cycleId: 'c', marker: 'mark', accepted: true }], entries);
  expect([[entry], [], [entry, entry]].map(check)).toEqual([
    [],
    ['exactly once: a command on c has 0 entries'],
    ['exactly once: a command on c has 2 entries'],
  ]);
});

it('notices an open turn that has no notice, or no mail', () => {
  const turn = { cycleId: 'c', approvalId: 'design', party: 'design', version: 1 };
  const notice = { kind: 'your_turn', turn, userId: 'design', sequence: 1, at: new Date(0).toISOString() };
  const mail = { to: { text: 'design@example.com' }, date: new Date(0) };
  const check = (notices, mails) =>
    missingNotices([turn], notices, [{ _id: 'design', mailedThrough: 1 }], mails).length;
  expect([check([notice], [mail]), check([], [mail]), check([notice], [])]).toEqual([0, 1, 1]);
});

it('notices an import that is unfinished, lacks a cycle, or had to be resumed', () => {
  const check = (change) => incompleteImport({ id: 'i', state: 'done', cycles: 6, ...change }).length;
  expect([{}, { state: 'reading' }, { cycles: 5 }, { resumed: { times: 1 } }].map(check)).toEqual([
    0, 1, 1, 1,
  ]);
});

it('notices an acknowledged message that is not on its topic', () => {
  expect(lostMessages(['1', '2'], new Set(['1', '2', '3']))).toEqual([]);
  expect(lostMessages(['1', '2'], new Set(['2']))).toEqual(['lost: 1 of 2 acknowledged messages']);
});
