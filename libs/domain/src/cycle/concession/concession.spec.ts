import fc from 'fast-check';
import { approval, given, ITEM, overrules, children, party, REQUESTER, SYSTEM } from '../scenario.fixture.js';
import {
  addValues,
  concessionFor,
  coverageOf,
  evaluate,
  evolve,
  ConcessionHistory,
  historiesNeeded,
  PLAIN_TERMS,
  propertyId,
} from '../../index.js';

import { answerFrom } from '../../shipping/factory.fixture.js';

const AIRCRAFT = { ...ITEM, id: 'AC', version: null };
const NOW = '2026-06-01T00:00:00Z';
const COOL = { subject: AIRCRAFT, property: 'Temperature', operator: '<', value: 25, unit: 'Cel' };
const heat = (value, unit = 'Cel', version = 1) => [
  { propertyId: propertyId(AIRCRAFT, 'temperature'), version, value, unit },
];
const asked = (terms) =>
  approval('c', ['c'], { kind: 'concession', items: [ITEM], concession: { ...PLAIN_TERMS, ...terms } });
const granted = (terms) => given([asked(terms)]).approve('c');
const cover = ({ cycle }, occasion, item = ITEM) => {
  const { coverage, reasons } = coverageOf(item, { cycles: [cycle], at: NOW, readings: [], ...occasion });
  return [coverage, ...reasons.map(({ code }) => code)].join(' ');
};

describe('a condition', () => {
  const UNKNOWN = { ...COOL, property: 'Never_measured' };
  it.each([
    [COOL, heat(76.9, '[degF]'), true],
    [COOL, heat(77, '[degF]'), false],
    [{ ...COOL, operator: '=' }, heat(77, '[degF]'), true],
    [COOL, heat(1, 'mm'), null],
    [{ not: UNKNOWN }, heat(1), null],
    [{ all: [COOL, UNKNOWN] }, heat(1), null],
    [{ all: [COOL, UNKNOWN] }, heat(30), false],
    [{ any: [UNKNOWN, COOL] }, heat(1), true],
    [{ any: [UNKNOWN, COOL] }, heat(30), null],
  ])('is three-valued (%#)', (test, readings, result) => expect(evaluate(test, readings)).toBe(result));

  it('is evaluated again on a newer reading, never on an older one', () => {
    const cycle = granted({ conditions: [COOL] }).run({ type: 'review', readings: heat(20, 'Cel', 5) });
    expect(cycle.outcome.events).toMatchObject([
      { data: { result: true, inputs: [{ value: 20 }] } },
      { type: 'concession.coverage-changed', data: { coverage: 'covered' } },
    ]);
    expect(cycle.run({ type: 'review', readings: heat(30, 'Cel', 4) }).events).toEqual([]);
    expect(cycle.run({ type: 'review', readings: heat(30, 'Cel', 6) }).view.c.concession.coverage).toBe(
      'not_covered',
    );
  });

  it('in text form is evaluated by an approver, not by whoever asked for the concession', () => {
    const cycle = granted({ conditions: [{ text: 'A placard is fitted' }, COOL] });
    const say = (parties, condition = 0) =>
      cycle.do('evaluate', 'c', { condition, result: true, parties }).refusal?.code;
    expect(cover(cycle, { readings: heat(20) })).toBe('needs_review condition_unknown');
    expect([say([REQUESTER.id]), say(['c'], 1), say(['c'])]).toEqual([
      'forbidden',
      'unknown_condition',
      undefined,
    ]);
    expect(cover(cycle, { readings: heat(20) })).toBe('covered covered');
  });
});

describe('coverage', () => {
  it('needs a concession that is granted and stands', () => {
    expect([given([asked()]), granted().do('withdraw', 'c')].map((cycle) => cover(cycle))).toEqual(
      Array(2).fill('not_covered concession_not_granted'),
    );
    expect(cover(granted(), {}, AIRCRAFT)).toBe('not_covered no_concession');
  });

  it.each([
    ['2026-02-28T23:59:59.999Z', 'not_covered concession_not_in_effect'],
    ['2026-03-01T00:00:00Z', 'covered covered'],
    ['2026-03-31T23:59:59.999Z', 'covered covered'],
    ['2026-04-01T00:00:00Z', 'not_covered concession_expired'],
  ])('for March, at %s, is %s', (at, expected) =>
    expect(cover(granted({ effectivity: { from: '2026-03-01', to: '2026-03-31' } }), { at })).toBe(expected),
  );

  it('is for the serials and lots named, and not for a unit that is not named', () => {
    const cycle = granted({ serials: ['7'], lots: ['L'] });
    const answers = [{ serial: '7', lot: 'L' }, { serial: '8', lot: 'L' }, { serial: '7' }].map((unit) =>
      cover(cycle, unit),
    );
    expect(answers).toEqual([
      'covered covered',
      'not_covered serial_not_covered',
      'needs_review needs_review',
    ]);
  });

  it('emits the expiring and expired events once each', () => {
    const cycle = granted({ effectivity: { from: '2026-01-01', to: '2026-03-31' } });
    const told = [];
    while (cycle.cycle.reviewAt) {
      cycle.time = Date.parse(cycle.cycle.reviewAt);
      told.push([cycle.cycle.reviewAt, ...cycle.run({ type: 'review', readings: [] }).events]);
    }
    expect(told).toEqual([
      ['2026-03-25T00:00:00Z', 'concession.expiring'],
      ['2026-04-01T00:00:00Z', 'concession.expired', 'concession.coverage-changed'],
    ]);
  });
});

describe('use', () => {
  it('never exceeds the quantity, and can be replayed', () => {
    fc.assert(
      fc.property(
        fc.integer({ min: 1, max: 20 }),
        fc.array(fc.integer({ min: 1, max: 6 })),
        (quantity, draws) => {
          const cycle = granted({ quantity });
          let left = quantity;
          for (const draw of draws) {
            expect(cycle.do('use', 'c', { quantity: draw, readings: [] }).outcome.accepted).toBe(
              draw <= left,
            );
            if (draw <= left) left -= draw;
          }
          expect(cycle.view.c.concession.used).toBe(quantity - left);
          expect(
            cycle.history.reduce(
              (state, { command, actor, now }) => evolve(state, command, actor, now),
              null,
            ),
          ).toEqual(cycle.cycle);
        },
      ),
      { seed: 46 },
    );
  });

  it('leaves the unit that used up the quantity covered, and no other', () => {
    const cycle = granted({ quantity: 1 }).do('use', 'c', { quantity: 1, serial: '7', readings: [] });
    expect([cover(cycle, { serial: '7' }), cover(cycle, { serial: '8' })]).toEqual([
      'covered covered',
      'not_covered quantity_exhausted',
    ]);
  });

  it('is refused while a condition is not true', () => {
    expect(
      granted({ conditions: [COOL] }).do('use', 'c', { quantity: 1, readings: heat(30) }).refusal.code,
    ).toBe('not_covered');
  });
});

it('refuses an evaluation of terms from an earlier round', () => {
  const cycle = given([asked({ conditions: [{ text: 'Dry' }] })]).run({ type: 'reopen', approvalId: 'c' });
  const evaluate = (round) =>
    cycle.run({ type: 'evaluate', approvalId: 'c', condition: 0, result: true, parties: ['c'], round })
      .outcome;
  expect([evaluate(1).refusal.code, evaluate(2).accepted]).toEqual(['stale_round', true]);
});

it('takes new terms only with a new round, which also reopens its overrulers', () => {
  const cycle = given([asked({ quantity: 1 }), approval('chief')], overrules('chief', 'c'))
    .approve('c', 'chief')
    .do('use', 'c', { quantity: 1, readings: [] });
  cycle.do('amend', 'c', { terms: { ...PLAIN_TERMS, quantity: 100 } });
  expect([cycle.each('round'), cycle.view.c.concession.used, cover(cycle)]).toEqual([
    { c: 2, chief: 2 },
    1,
    'not_covered concession_not_granted',
  ]);
});

describe('amending a concession whose child was overruled', () => {
  const amended = () =>
    given(
      [{ ...asked({ serials: ['1'] }), approvers: [] }, approval('stress'), approval('chief')],
      children('c', 'stress'),
      overrules('chief', 'stress'),
    )
      .sign('stress', 'reject')
      .approve('chief')
      .do('amend', 'c', { terms: PLAIN_TERMS });

  it('asks the one who overruled it again', () => {
    const cycle = amended();
    expect([cycle.each('round'), cover(cycle)]).toEqual([
      { c: 2, stress: 2, chief: 2 },
      'not_covered concession_not_granted',
    ]);
  });

  it('replays as it was stored where the history does not say what was reopened', () => {
    const replayed = amended().history.reduce(
      (cycle, { command: { alongWith, ...command }, actor, now }) => evolve(cycle, command, actor, now),
      null,
    );
    expect(replayed.approvals.map(({ round }) => round)).toEqual([2, 2, 1]);
  });
});

describe('a unit', () => {
  const measured = (property, value, unit = 'mm', subject = ITEM) =>
    addValues(
      null,
      {
        subject,
        property,
        values: [
          { form: 'range', role: 'required', lower: 1, upper: 2, unit: 'mm' },
          { form: 'numeric', role: 'actual', value, unit, createdAt: '2025-12-01' },
        ],
      },
      '2025-12-01T00:00:00Z',
    ).property;
  const release = given([approval('a', ['a'], { items: [ITEM] })]).approve('a');
  const forBore = (more) =>
    granted(concessionFor(measured('Bore', 2.5), { ...PLAIN_TERMS, ...more }, NOW).approval.concession);
  const ships = (scenarios, properties, readings = [], item = ITEM, unit = {}) => {
    const [cycles, occasion] = [scenarios.map(({ cycle }) => cycle), { at: NOW, readings, ...unit }];
    const [needed, past] = [historiesNeeded({ ...occasion, cycles, item }), new ConcessionHistory()];
    for (const { cycle, history } of scenarios.filter((one) => needed.includes(one.cycle.id)))
      for (const { command, actor, now } of history) past.add(cycle.id, command, actor, now);
    const { status, reasons } = answerFrom(cycles, item, { ...occasion, properties, history: past });
    return [status, ...reasons.map(({ code }) => code)].join(' ');
  };

  it('does not ship with a nonconforming property until a concession covers it', () => {
    expect(ships([release], [measured('Bore', 2)])).toBe('approved');
    expect(ships([release], [measured('Bore', 2.5)])).toBe('not_yet_approved nonconforming');
    expect(
      [forBore(), granted()].map((concession) => ships([release, concession], [measured('Bore', 2.5)])),
    ).toEqual(Array(2).fill('approved_with_concession'));
  });

  it('does not ship on a concession for another property, or for a smaller or opposite deviation', () => {
    expect(ships([release, forBore()], [measured('Bore', 2.4), measured('Depth', 3)])).toBe(
      'not_yet_approved nonconforming',
    );
    for (const value of [2.6, 0.9])
      expect(ships([release, forBore()], [measured('Bore', value)])).toBe(
        'not_yet_approved nonconforming beyond_concession',
      );
  });

  it('does not ship on a concession that needs review, or on a reading that cannot be compared', () => {
    expect(ships([release, forBore({ conditions: [COOL] })], [measured('Bore', 2.5)])).toBe(
      'not_yet_approved nonconforming condition_unknown',
    );
    expect(ships([release], [measured('Bore', 2, 'kg')])).toBe('not_yet_approved conformance_unknown');
  });

  const other = { ...ITEM, id: 'Q' };

  it.each([[[ITEM, other]], [[other]]])(
    "is covered by another's reading only for that property, and no worse (%#)",
    (items) => {
      const { concession } = concessionFor(measured('Bore', 2.5), PLAIN_TERMS, NOW).approval;
      const both = given([{ ...asked(concession), items }]).approve('c');
      const released = given([approval('a', ['a'], { items: [other] })]).approve('a');
      const answer = (property, value) =>
        ships([released, both], [measured(property, value, 'mm', other)], [], other);
      expect([answer('Bore', 2.5), answer('Bore', 2.6), answer('Depth', 2.1)]).toEqual([
        'approved_with_concession',
        'not_yet_approved nonconforming beyond_concession',
        'not_yet_approved nonconforming',
      ]);
    },
  );

  const signedUnder = (concession, actor = SYSTEM, more = {}) => {
    concession.cycle = { ...concession.cycle, id: 'other' };
    const signed = given([approval('a', ['a'], { items: [ITEM] })]);
    Object.assign(signed, { facts: { findCycle: () => concession.cycle }, time: concession.time });
    const named = { decision: 'approve_with_concession', concession: { cycleId: 'other', approvalId: 'c' } };
    return signed.run({ type: 'sign-off', approvalId: 'a', parties: ['a'], ...named, ...more }, actor);
  };

  it.each([
    ['is a part of its release', children('a', 'c')],
    ['overrules its release', overrules('c', 'a')],
  ])('is held to a concession that %s', (_, relationships) => {
    const cycle = given(
      [approval('a', ['a'], { items: [ITEM] }), asked({ serials: ['1'], conditions: [COOL] })],
      relationships,
    ).approve('a', 'c');
    const answer = (readings, serial) => ships([cycle], [], readings, ITEM, { serial });
    expect([answer(heat(20), '1'), answer(heat(20), '2'), answer(heat(30), '1')]).toEqual([
      'approved',
      'not_yet_approved serial_not_covered',
      'not_yet_approved condition_false',
    ]);
  });

  it('does not ship on a signature whose concession was amended to be for other items', () => {
    const concession = granted();
    const signed = signedUnder(concession, SYSTEM, { signedAt: '2026-01-01T20:00:00Z' });
    const amendedFor = (items) =>
      ships([signed, concession.do('amend', 'c', { terms: PLAIN_TERMS, items }).approve('c')], []);
    expect([amendedFor([other]), amendedFor([other, ITEM])]).toEqual([
      'not_yet_approved concession_not_granted',
      'approved_with_concession',
    ]);
  });

  it('ships on a signature that was given after its concession was amended to be for other items', () => {
    const concession = granted()
      .do('amend', 'c', { terms: PLAIN_TERMS, items: [other] })
      .approve('c');
    expect(ships([signedUnder(concession, REQUESTER), concession], [])).toBe('approved_with_concession');
  });

  it('is not held by a concession in its release that decides nothing, or by the serials of a component', () => {
    const expired = asked({ effectivity: { from: '2020-01-01', to: '2020-12-31' } });
    const releaseWith = (more, ...relationships) =>
      given([approval('a', ['a'], { items: [ITEM] }), ...more], children('a', 'c'), ...relationships).approve(
        'a',
        'c',
      );
    const successor = { ...asked(), id: 'd', approvers: [{ party: party('d') }] };
    const cycles = [
      releaseWith([expired]),
      releaseWith([expired, successor], overrules('d', 'a')).approve('d'),
      releaseWith([expired, successor], overrules('d', 'c')).approve('d'),
      releaseWith([expired, approval('chief')], overrules('chief', 'c'))
        .do('withdraw', 'c')
        .approve('chief'),
      releaseWith([{ ...asked({ serials: ['Q-1'] }), items: [other] }]),
    ];
    expect(cycles.map((cycle) => ships([cycle], [], [], ITEM, { serial: 'P-7' }))).toEqual([
      ...Array(2).fill('not_yet_approved concession_expired'),
      ...Array(3).fill('approved'),
    ]);
  });

  it('ships on a signature whose concession was always for a component, amended or not', () => {
    const concession = given([{ ...asked(), items: [other] }]).approve('c');
    const signed = signedUnder(concession);
    concession.do('amend', 'c', { terms: PLAIN_TERMS }).approve('c');
    expect(ships([signed, concession], [])).toBe('approved_with_concession');
  });

  it('does not ship on a concession that was signed under another, once that no longer holds', () => {
    const first = given([{ ...asked({ conditions: [COOL] }), items: [other] }]).approve('c');
    first.cycle = { ...first.cycle, id: 'first' };
    const second = given([asked()]);
    second.facts = { findCycle: () => first.cycle };
    second.sign('c', 'approve_with_concession', 'c', { concession: { cycleId: 'first', approvalId: 'c' } });
    const answer = (readings, all = [first]) =>
      ships([release, second, ...all], [measured('Bore', 2.5)], readings);
    const lapsed = 'not_yet_approved nonconforming concession_not_granted';
    expect([answer(heat(20)), answer([]), answer(heat(30)), answer(heat(20), [])]).toEqual([
      'approved_with_concession',
      'not_yet_approved nonconforming condition_unknown',
      lapsed,
      lapsed,
    ]);
    first.do('withdraw', 'c');
    expect(answer(heat(20))).toBe(lapsed);
  });

  it('that is named by its lot does not ship on a signature whose concession others have used up', () => {
    const concession = granted({ quantity: 1 }).do('use', 'c', {
      quantity: 1,
      serial: '7',
      lot: 'K',
      readings: [],
    });
    const both = [signedUnder(concession), concession];
    const units = [{ lot: 'L' }, { lot: 'K', serial: '8' }, { lot: 'K' }, { serial: '7' }];
    expect(units.map((unit) => ships(both, [], [], ITEM, unit))).toEqual([
      ...Array(2).fill('not_yet_approved quantity_exhausted'),
      ...Array(2).fill('approved_with_concession'),
    ]);
  });

  it('keeps its signature when the concession that it names lapses, and does not ship', () => {
    const concession = granted({ conditions: [COOL] });
    const signed = signedUnder(concession);
    expect([20, 30].map((value) => ships([signed, concession], [], heat(value)))).toEqual([
      'approved_with_concession',
      'not_yet_approved condition_false',
    ]);
  });

  const fleet = given([approval('a', ['a'], { items: [AIRCRAFT] })]).approve('a');

  it.each([
    ['withdraw', {}],
    ['reopen', {}],
    ['extend', { approvals: [], relationships: [], approvers: [{ approvalId: 'c', party: party('more') }] }],
  ])('that is restricted is held after a %s, until an amendment without it is granted', (type, more) => {
    const concession = granted({ restrictedItems: [AIRCRAFT] }).do(type, 'c', more);
    const answer = () => ships([fleet, concession], [], [], AIRCRAFT);
    expect(answer()).toBe('not_yet_approved concession_not_granted');
    concession.do('amend', 'c', { terms: PLAIN_TERMS });
    expect(answer()).toBe('not_yet_approved concession_not_granted');
    for (const { party } of concession.cycle.approvals[0].approvers)
      concession.sign('c', 'approve', party.id);
    expect(answer()).toBe('approved');
  });

  it('is not held by a restriction that was only asked for', () => {
    const open = () => given([asked({ restrictedItems: [AIRCRAFT] })]);
    for (const concession of [
      open(),
      open().do('withdraw', 'c'),
      open().do('reopen', 'c').sign('c', 'reject'),
    ])
      expect(ships([fleet, concession], [], [], AIRCRAFT)).toBe('approved');
  });

  it('that is restricted is held while the concession is not valid', () => {
    const concession = granted({ conditions: [COOL], restrictedItems: [AIRCRAFT] });
    expect([20, 30].map((value) => ships([fleet, concession], [], heat(value), AIRCRAFT))).toEqual([
      'approved',
      'not_yet_approved condition_false',
    ]);
  });
});
