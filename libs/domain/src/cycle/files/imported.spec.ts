import { findingsOn } from '../../index.js';
import { answerFrom } from '../../shipping/factory.fixture.js';
import { approval, given, ITEM, overrules, children, party, sequence, stated } from '../scenario.fixture.js';

const codes = ({ cycle }) => findingsOn(cycle).map(({ code, ref }) => `${ref} ${code}`);

describe("a file's status", () => {
  it('stands although its one approver has signed, until it is recomputed', () => {
    const cycle = given([stated('a', 'not_yet_approved', { x: '1999-05-12' })]);
    expect([cycle.cycle.status, cycle.cycle.stalled, codes(cycle)]).toEqual([
      'not_yet_approved',
      true,
      ['#a status_mismatch'],
    ]);
    expect(cycle.do('recompute', 'a').cycle.status).toBe('approved');
  });

  it('that is decided with no sign-off dates is no finding, and asks no one', () => {
    const cycle = given([stated('a', 'approved', { x: null })]);
    expect([codes(cycle), cycle.turns, cycle.sign('a', 'approve', 'x').refusal.code]).toEqual([
      [],
      [],
      'approval_closed',
    ]);
  });

  it('is recomputed when a descendant is touched, while its other children stand', () => {
    const cycle = given(
      [
        stated('top', 'approved'),
        stated('done', 'approved', { x: null }),
        stated('open', 'not_yet_approved', { y: null, z: null }),
      ],
      children('top', 'done', 'open'),
    );
    expect(codes(cycle)).toEqual(['#top status_mismatch']);
    expect(cycle.sign('open', 'approve', 'y').each('status')).toEqual({
      top: 'not_yet_approved',
      done: 'approved',
      open: 'not_yet_approved',
    });
  });

  it('is recomputed when one of its children is overruled from outside', () => {
    const cycle = given(
      [
        stated('top', 'approved'),
        stated('part', 'approved', { x: null }),
        stated('chief', 'not_yet_approved', { chief: null }),
      ],
      children('top', 'part'),
      overrules('chief', 'part'),
    );
    expect(cycle.sign('chief', 'reject').view.top.status).toBe('rejected');
  });

  it('that is rejected stays so when recomputed', () => {
    expect(given([stated('a', 'rejected', { x: '2026-01-01' })]).do('recompute', 'a').cycle.status).toBe(
      'rejected',
    );
  });
});

describe('a successor in a file', () => {
  const violations = (first, second) => codes(given([first, second], sequence('a', 'b')));

  it('is found out of sequence by status', () => {
    expect(
      violations(stated('a', 'not_yet_approved', { x: null }), stated('b', 'approved', { y: null })),
    ).toEqual(['#b sequence_violated']);
  });

  it.each([
    ['2026-03-01T23:00:00Z', ['#b sequence_violated']],
    ['2026-03-02', []],
    ['2026-03-02T12:00:00Z', []],
  ])('signed on %s, with its predecessor complete at noon on 2 March, gives %j', (signedAt, expected) => {
    expect(
      violations(
        stated('a', 'approved', { x: '2026-03-02T12:00:00Z' }),
        stated('b', 'approved', { y: signedAt }),
      ),
    ).toEqual(expected);
  });
});

it('stores a looped cycle, which takes no sign-off and releases nothing', () => {
  const cycle = given(
    ['a', 'b'].map((id) => stated(id, 'approved', { x: null }, { items: [ITEM] })),
    overrules('a', 'b'),
    overrules('b', 'a'),
  );
  expect([codes(cycle), cycle.view.a.status, cycle.sign('a', 'approve', 'x').refusal.code]).toEqual([
    ['#a invalid_structure'],
    'approved',
    'invalid_structure',
  ]);
  expect(answerFrom([cycle.cycle], ITEM)).toMatchObject({
    status: 'not_yet_approved',
    reasons: [{ code: 'invalid_structure' }],
  });
  expect(answerFrom([cycle.do('withdraw', 'a').do('withdraw', 'b').cycle], ITEM).status).toBe('withdrawn');
});

describe("an item's status", () => {
  const one = (more) => given([approval('a', ['a'], { items: [ITEM], ...more })]);
  const statusOf = (...cycles) =>
    answerFrom(
      cycles.map(({ cycle }) => cycle),
      ITEM,
    );
  const boilerplate = (status) =>
    given([
      {
        ...stated('a', status, {}, { items: [ITEM] }),
        approvers: [{ party: party('UNSPECIFIED', { placeholder: true }) }],
      },
    ]);

  it('needs every cycle that names it, and says who is waited for', () => {
    expect(statusOf(one().approve('a'), one())).toMatchObject({
      status: 'not_yet_approved',
      reasons: [{ code: 'waiting', message: "'a' is waiting for a" }],
    });
  });

  it('leaves out what is withdrawn, unless all is', () => {
    const withdrawn = one().do('withdraw', 'a');
    expect([statusOf(withdrawn, one().approve('a')).status, statusOf(withdrawn).status]).toEqual([
      'approved',
      'withdrawn',
    ]);
  });

  it('is not given by a concession, by a child of an open approval, or by another version', () => {
    const part = given([approval('top'), approval('a', ['a'], { items: [ITEM] })], children('top', 'a'));
    for (const [cycle, code] of [
      [one({ kind: 'concession' }), 'no_approval'],
      [part, 'waiting'],
      [one({ items: [{ ...ITEM, version: 'B' }] }), 'no_approval'],
    ]) {
      expect(statusOf(cycle.approve('a'))).toMatchObject({
        status: 'not_yet_approved',
        reasons: [{ code }],
      });
    }
  });

  it('is never released by a placeholder approval, which does not block a real release either', () => {
    expect(statusOf(boilerplate('approved'))).toMatchObject({
      status: 'not_yet_approved',
      reasons: [{ code: 'placeholder_approver' }],
    });
    expect(statusOf(boilerplate('approved'), one().approve('a')).status).toBe('approved');
    expect(statusOf(boilerplate('not_yet_approved'), one().approve('a')).status).toBe('not_yet_approved');
  });

  it('is not released by a parent whose children are all placeholder approvals', () => {
    const part = stated('part', 'approved', { x: null });
    const approvers = [{ party: party('UNSPECIFIED', { placeholder: true }) }];
    const whole = stated('whole', 'approved', {}, { items: [ITEM] });
    expect(statusOf(given([whole, { ...part, approvers }], children('whole', 'part')))).toMatchObject({
      status: 'not_yet_approved',
      reasons: [{ code: 'placeholder_approver' }],
    });
    expect(statusOf(given([whole, part], children('whole', 'part'))).status).toBe('approved');
  });

  it.each([
    ['rejected', 'not_yet_approved'],
    ['not_yet_approved', 'not_yet_approved'],
    ['approved', 'approved'],
  ])('ignores a placeholder approval that overrules a real approval which is %s', (status, expected) => {
    const approvers = [{ party: party('UNSPECIFIED', { placeholder: true }) }];
    const above = { ...stated('above', 'approved'), approvers };
    const real = (more) => stated('real', status, { x: null }, more);
    const whole = stated('whole', 'approved', {}, { items: [ITEM] });
    const cycles = [
      given([real({ items: [ITEM] }), above], overrules('above', 'real')),
      given([whole, real(), above], children('whole', 'real'), overrules('above', 'real')),
    ];
    expect(cycles.map((cycle) => statusOf(cycle).status)).toEqual([expected, expected]);
  });

  describe('with a placeholder approval that has a sign-off date', () => {
    const dated = () => {
      const draft = stated('a', 'approved', { x: '2026-01-01' }, { items: [ITEM] });
      const approvers = [{ ...draft.approvers[0], party: party('UNSPECIFIED', { placeholder: true }) }];
      return given([{ ...draft, approvers }]).do('recompute', 'a');
    };

    it('is not released by a recompute', () => {
      expect(statusOf(dated())).toMatchObject({
        status: 'not_yet_approved',
        reasons: [{ code: 'placeholder_approver' }],
      });
    });

    it.each([
      ['a part', children('a', 'real')],
      ['an approval that overrules it', overrules('real', 'a')],
    ])('is released by a signature on %s', (_, relationships) => {
      const cycle = dated().run({
        type: 'extend',
        approvals: [approval('real')],
        approvers: [],
        relationships,
      });
      expect(statusOf(cycle.approve('real')).status).toBe('approved');
    });
  });
});
