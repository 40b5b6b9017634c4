import { combine, blockingReasons, statusNamed } from '../index.js';
import {
  approval,
  given,
  ITEM,
  overrules,
  children,
  party,
  REQUESTER,
  sequence,
  stated,
  SYSTEM,
} from './scenario.fixture.js';

const release = () =>
  given(
    [approval('release', []), approval('design'), approval('quality')],
    children('release', 'design', 'quality'),
    sequence('design', 'quality'),
  );

describe('a status', () => {
  it.each([
    [[], 'not_yet_approved'],
    [['approved', 'withdrawn'], 'not_yet_approved'],
    [['not_yet_approved', 'rejected'], 'rejected'],
    [['approved_with_concession', 'approved'], 'approved_with_concession'],
    [['approved_with_concession', 'not_yet_approved', 'approved'], 'not_yet_approved'],
    [['approved', 'approved'], 'approved'],
  ])('of %j combined is %s', (statuses, expected) => expect(combine(statuses)).toBe(expected));

  it('is known in any spelling', () => {
    expect(['Not Yet_approved ', 'DISAPPROVED', 'approved!'].map(statusNamed)).toEqual([
      'not_yet_approved',
      'rejected',
      undefined,
    ]);
  });

  it('rolls up once every child is approved', () => {
    const cycle = release().approve('design');
    expect(cycle.view.release.status).toBe('not_yet_approved');
    expect(cycle.approve('quality').view.release.status).toBe('approved');
    expect(cycle.events).toEqual([
      'sign-off.recorded',
      'approval.status-changed',
      'approval.status-changed',
      'approval.turn-ended',
      'cycle.status-changed',
    ]);
  });

  it('is dated when it changed here, not when the approver says they signed', () => {
    const { a } = given([approval('a')]).sign('a', 'approve', 'a', { signedAt: '2020-01-01' }).view;
    expect([a.statusAt, a.approvers[0].signedAt]).toEqual(['2026-01-01T00:02:00Z', '2020-01-01']);
  });

  it('with a quorum of two in three survives one rejection, and not two', () => {
    const board = () =>
      given([approval('a', ['x', 'y', 'z'], { quorum: 2 })])
        .sign('a', 'reject', 'x')
        .sign('a', 'approve', 'y');
    expect(board().cycle.status).toBe('not_yet_approved');
    expect(['approve', 'reject'].map((decision) => board().sign('a', decision, 'z').cycle.status)).toEqual([
      'approved',
      'rejected',
    ]);
  });
});

describe('a sign-off', () => {
  it('is refused until its predecessor is complete, and that changes nothing', () => {
    const cycle = release();
    const before = cycle.cycle;
    expect(cycle.sign('quality').refusal).toMatchObject({ code: 'blocked', blockedBy: ['design'] });
    expect([cycle.cycle, cycle.events]).toEqual([before, ['sign-off.refused']]);
  });

  it("is blocked by its ancestors' predecessors", () => {
    const cycle = given(
      [approval('first'), approval('top', []), approval('leaf')],
      children('top', 'leaf'),
      sequence('first', 'top'),
    );
    expect(cycle.sign('leaf').refusal.blockedBy).toEqual(['first']);
  });

  it('on a parent need not wait for its children', () => {
    expect(given([approval('top'), approval('part')], children('top', 'part')).approve('top').turns).toEqual([
      'part',
    ]);
  });

  it('is refused for the first reason that applies', () => {
    const cycle = given([approval('first'), approval('a', ['x', 'y'])], sequence('first', 'a'))
      .do('reopen', 'a')
      .approve('first');
    cycle.sign('a', 'reject', 'x').do('withdraw', 'first');
    const codes = [
      cycle.sign('b', 'approve', 'z').refusal,
      cycle.sign('a', 'approve', 'z', { round: 1 }).refusal,
      cycle.sign('a', 'approve', 'x', { round: 1 }).refusal,
      cycle.sign('a', 'approve', 'x', { round: 3 }).refusal,
      cycle.sign('a', 'approve', 'x').refusal,
      cycle.sign('a', 'approve', 'y').refusal,
    ];
    expect(codes.map(({ code }) => code)).toEqual([
      'unknown_approval',
      'not_an_approver',
      'stale_round',
      'unknown_round',
      'already_signed',
      'approval_closed',
    ]);
  });

  it('must say for which party, if it could be for two', () => {
    const both = { type: 'sign-off', approvalId: 'a', parties: ['x', 'y'], decision: 'approve' };
    expect(given([approval('a', ['x', 'y'])]).run(both).refusal.code).toBe('ambiguous_approver');
  });

  it('on content that has since changed is refused', () => {
    const cycle = given([approval('top'), approval('part')]);
    const { contentHash } = cycle.view.top;
    cycle.run({ type: 'extend', approvals: [], approvers: [], relationships: children('top', 'part') });
    expect(cycle.sign('top', 'approve', 'top', { contentHash }).refusal.code).toBe('stale_content');
    expect(
      cycle.sign('top', 'approve', 'top', { contentHash: cycle.view.top.contentHash }).view.top.approvers[0]
        .contentHash,
    ).toBe(cycle.view.top.contentHash);
  });

  it('with a concession names one that has been granted', () => {
    const cycle = given([approval('a')]);
    const sign = (found, concession = { cycleId: 'c2', approvalId: 'c' }) => {
      cycle.facts = { findCycle: () => found && { ...found.cycle, id: 'c2' } };
      return cycle.sign('a', 'approve_with_concession', 'a', { concession }).refusal?.code;
    };
    const asked = () => given([approval('c', ['c'], { kind: 'concession' })]);
    const granted = asked().approve('c');
    const inLoop = given([{ ...stated('c', 'approved'), kind: 'concession' }], sequence('c', 'c'));
    expect(sign(granted, null)).toBe('concession_required');
    for (const found of [undefined, given([approval('c')]).approve('c'), asked().sign('c', 'reject'), inLoop])
      expect(sign(found)).toBe('concession_not_granted');
    expect([sign(granted), cycle.cycle.status]).toEqual([undefined, 'approved_with_concession']);
  });
});

describe('a rejection', () => {
  const withAppeal = () =>
    given(
      [approval('top', []), approval('stress'), approval('weight'), approval('chief')],
      children('top', 'stress', 'weight', 'chief'),
      sequence('stress', 'chief'),
      overrules('chief', 'stress'),
    ).sign('stress', 'reject');

  it('shows at once, and ends every turn but the appeal', () => {
    const cycle = withAppeal();
    expect([cycle.cycle.status, cycle.turns]).toEqual(['rejected', ['chief']]);
  });

  it('is reversed by the appeal, and the other turns come back', () => {
    const cycle = withAppeal().approve('chief');
    expect(cycle.view.stress).toMatchObject({
      status: 'rejected',
      effectiveStatus: 'approved',
      overriddenBy: ['chief'],
    });
    expect([cycle.turns, cycle.approve('weight').cycle.status]).toEqual([['weight'], 'approved']);
  });

  it('by an overruler overrules a positive approval', () => {
    const cycle = given([approval('low'), approval('high')], overrules('high', 'low'))
      .approve('low')
      .sign('high', 'reject');
    expect(cycle.view.low).toMatchObject({ status: 'approved', effectiveStatus: 'rejected' });
  });
});

describe('a change', () => {
  it('is for the requester and admins alone', () => {
    const withdraw = (actor) =>
      release().run({ type: 'withdraw', approvalId: 'design' }, actor).refusal?.code;
    const other = { ...REQUESTER, id: 'other' };
    expect([other, { ...SYSTEM, id: REQUESTER.id }, { ...other, isAdmin: true }].map(withdraw)).toEqual([
      'forbidden',
      'forbidden',
      undefined,
    ]);
  });

  it('that withdraws a child holds the parent back, and stalls the cycle', () => {
    const cycle = release().approve('design', 'quality').do('withdraw', 'design');
    expect(cycle.cycle).toMatchObject({ status: 'not_yet_approved', stalled: true });
    expect(cycle.outcome.events.at(-1)).toEqual({
      type: 'cycle.stalled',
      data: { reasons: ["'design' is withdrawn"] },
    });
  });

  it("that reopens takes in descendants, parents and successors, but not the parents' other children", () => {
    const ids = ['top', 'a', 'a1', 'other', 'next', 'next1', 'later'];
    const cycle = given(
      ids.map((id) => approval(id)),
      children('top', 'a', 'other'),
      children('a', 'a1'),
      children('next', 'next1'),
      sequence('top', 'next'),
      sequence('next1', 'later'),
    );
    cycle
      .approve(...ids)
      .do('withdraw', 'a')
      .do('withdraw', 'later')
      .do('reopen', 'a');
    expect(cycle.each('round')).toEqual({ top: 2, a: 2, a1: 2, other: 1, next: 2, next1: 2, later: 2 });
    expect(cycle.each('status')).toMatchObject({
      a: 'not_yet_approved',
      other: 'approved',
      later: 'withdrawn',
    });
    expect(cycle.turns).toEqual(['top', 'a', 'a1']);
  });

  it('that reopens starts a new turn, even for someone whose turn it was', () => {
    expect(given([approval('a')]).do('reopen', 'a').events).toEqual([
      'approval.reopened',
      'approval.turn-ended',
      'approval.turn-started',
    ]);
  });

  it('that adds an approver asks for their signature too', () => {
    const cycle = given([approval('a')]).approve('a');
    cycle.run({
      type: 'extend',
      approvals: [],
      approvers: [{ approvalId: 'a', party: party('late') }],
      relationships: [],
    });
    expect([cycle.cycle.status, cycle.turns]).toEqual(['not_yet_approved', ['late']]);
  });

  it.each([
    ['parent', children],
    ['overruled approval', (upper, lower) => overrules(lower, upper)],
  ])('may not apply a signature to the items of a new %s', (_, under) => {
    const of = (id) => ({ items: [{ type: 'part', id, version: null, name: null }] });
    const cycle = given([approval('x', [], of('X')), approval('step')], children('x', 'step')).approve(
      'step',
    );
    const add = (id, item) =>
      cycle.run({
        type: 'extend',
        approvals: [approval(id, [], of(item))],
        approvers: [],
        relationships: under(id, 'step'),
      }).outcome;
    expect(add('y', 'Y').refusal).toEqual({
      code: 'already_signed',
      message: expect.stringContaining('not signed for Y'),
    });
    expect(add('also-x', 'X').accepted).toBe(true);
    cycle.run({ type: 'reopen', approvalId: 'step' });
    expect([add('y', 'Y').accepted, cycle.view.y.effectiveStatus]).toEqual([true, 'not_yet_approved']);
  });

  it('may add a parent for the item that was signed for, whether its version is empty or missing', () => {
    const of = (version) => ({ items: [{ ...ITEM, version }] });
    const cycle = given([approval('step', ['step'], of(null))]).approve('step');
    cycle.run({
      type: 'extend',
      approvals: [approval('top', [], of(''))],
      approvers: [],
      relationships: children('top', 'step'),
    });
    expect(cycle.refusal).toBeUndefined();
  });

  it('that gives an approval its items makes its earlier content hash stale', () => {
    const cycle = given([approval('step')]);
    const { contentHash } = cycle.view.step;
    cycle.run({
      type: 'extend',
      approvals: [approval('top', [], { items: [ITEM] })],
      approvers: [],
      relationships: children('top', 'step'),
    });
    expect(cycle.sign('step', 'approve', 'step', { contentHash }).refusal.code).toBe('stale_content');
  });

  it('may not leave a quorum out of reach', () => {
    expect(
      given([approval('a', ['x', 'y'], { quorum: 2 })]).do('remove-approver', 'a', { partyId: 'y' }).refusal
        .code,
    ).toBe('invalid_structure');
  });
});

it('gives reasons in valid Unicode when a long purpose or name is cut within a character', () => {
  const long = `${'x'.repeat(79)}𠮷`;
  const { cycle } = given([{ id: 'a', purpose: long, approvers: [{ party: party('p', { name: long }) }] }]);
  expect(blockingReasons(cycle).map(({ message }) => message.isWellFormed())).toEqual([true]);
});

describe('a structure', () => {
  const abc = ['a', 'b', 'c'].map((id) => approval(id));

  it.each([
    ['a sequence in a ring', [sequence('a', 'b'), sequence('b', 'a')], ['a', 'b']],
    ['a part that waits for its parent', [children('a', 'b'), sequence('a', 'b')], ['a', 'b']],
    [
      "a parent that waits for its part, which is blocked by the parent's predecessor",
      [children('a', 'b'), sequence('b', 'a')],
      ['a', 'b'],
    ],
    [
      'a predecessor that waits for a descendant of its successor',
      [children('b', 'c'), sequence('a', 'b'), sequence('c', 'a')],
      ['a', 'b', 'c'],
    ],
    ['a parent that overrules its child', [children('a', 'b'), overrules('a', 'b')], ['a', 'b']],
    ['a part of itself', [children('a', 'a')], ['a']],
  ])('with %s is refused, naming the loop', (_, relationships, loop) => {
    const { refusal } = given(abc, ...relationships);
    expect([refusal.code, [...refusal.loop].sort()]).toEqual(['invalid_structure', loop]);
  });

  it.each([
    [[approval('a'), approval('a')], [], /two approvals/],
    [abc, sequence('a', 'z'), /'z'/],
    [[approval('a', ['x', 'x'])], [], /twice/],
    [[approval('a', ['x'], { quorum: 0 })], [], /quorum/],
    [[], [], /at least one/],
  ])('that is invalid is refused (%#)', (approvals, relationships, message) => {
    expect(given(approvals, relationships).refusal).toEqual({
      code: 'invalid_structure',
      message: expect.stringMatching(message),
    });
  });

  it('keeps a relationship of another name, which decides nothing', () => {
    const loop = [{ type: 'see also', relating: 'a', related: 'a' }];
    expect(given([approval('a')], loop).approve('a').cycle).toMatchObject({
      status: 'approved',
      relationships: loop,
    });
  });

  it('can be as deep as the limit, and no larger', () => {
    const chain = (length) =>
      given(
        Array.from({ length }, (_, n) => approval(`n${n}`, n === length - 1 ? ['x'] : [])),
        Array.from({ length: length - 1 }, (_, n) => children(`n${n}`, `n${n + 1}`)[0]),
      );
    expect(chain(5000).sign('n4999', 'approve', 'x').cycle.status).toBe('approved');
    expect(chain(5001).refusal.code).toBe('limit_exceeded');
  });
});
