import fc from 'fast-check';
import { evolve, isPositive } from '../index.js';
import { Factory } from './factory.fixture.js';
import { badNews, history, ITEMS, play, requesterStep } from './histories.fixture.js';

// LAW_RUNS and LAW_SEED search further than the suite does.
const OPTIONS = { numRuns: Number(process.env.LAW_RUNS ?? 400), seed: Number(process.env.LAW_SEED ?? 1) };
const RANK = { rejected: 0, withdrawn: 0, not_yet_approved: 0, approved_with_concession: 1, approved: 2 };
const TAKING_BACK = ['withdraw', 'cancel', 'remove-approver', 'recompute', 'link', 'add-approval'];

/** A factory that has been through a random history. Half of them start with both items released, so that there is much to lose. */
function after(steps, isReleased, factory) {
  factory.require('Bore');
  if (isReleased)
    factory
      .start('old', [
        {
          id: 'r',
          purpose: 'First release',
          items: ITEMS,
          approvers: [{ party: { id: 'r', name: 'r', organization: null } }],
        },
      ])
      .approve('old/r');
  return steps.reduce(play, factory);
}

function badNewsNeverHelps(makeFactory, seen = new Set()) {
  return fc.property(
    history,
    fc.boolean(),
    fc.array(badNews, { minLength: 1, maxLength: 4 }),
    (steps, isReleased, news) => {
      const factory = after(steps, isReleased, makeFactory());
      for (const one of news) {
        const before = ITEMS.map((item) => factory.answer(item).status);
        play(factory, one);
        ITEMS.forEach((item, at) =>
          expect(RANK[factory.answer(item).status]).toBeLessThanOrEqual(RANK[before[at]]),
        );
        for (const status of before) seen.add(status);
      }
    },
  );
}

/** True if the answer says that someone has said no to this very item, has put it on hold, or has measured it out of tolerance. */
function hasSaidNo(factory, item) {
  const { status, reasons } = factory.answer(item);

  const isUncovered = ({ code }) =>
    code === 'nonconforming' && reasons.every((other) => !other.code.startsWith('concession_'));
  return reasons.some(
    (reason) =>
      ['on_hold', 'conformance_unknown'].includes(reason.code) ||
      isUncovered(reason) ||
      status === 'rejected',
  );
}

function noOneClearsTheirOwnWork(makeFactory, seen = new Set()) {
  return fc.property(
    history,
    fc.boolean(),
    badNews,
    fc.array(requesterStep, { minLength: 1, maxLength: 6, size: 'max' }),
    (steps, isReleased, news, changes) => {
      const factory = play(after(steps, isReleased, makeFactory()), news);
      const stopped = ITEMS.filter((item) => hasSaidNo(factory, item));
      for (const one of changes) {
        const before = ITEMS.map((item) => factory.answer(item).status);
        play(factory, one);
        const improved = ITEMS.filter((item, at) => RANK[factory.answer(item).status] > RANK[before[at]]);
        if (improved.length > 0) expect(TAKING_BACK).toContain(one.kind);
        expect(stopped.filter((item) => isPositive(factory.answer(item).status))).toEqual([]);
        seen.add(improved.length > 0 ? 'taken back' : stopped.length > 0 ? 'stopped' : 'neither');
      }
    },
  );
}

it('bad news never helps', () => {
  const seen = new Set();
  fc.assert(
    badNewsNeverHelps(() => new Factory(), seen),
    OPTIONS,
  );
  expect([...seen].sort()).toEqual(Object.keys(RANK).sort());
});

it('no one clears their own work', () => {
  const seen = new Set();
  fc.assert(
    noOneClearsTheirOwnWork(() => new Factory(), seen),
    OPTIONS,
  );
  expect([...seen].sort()).toEqual(['neither', 'stopped', 'taken back']);
});

it('every history replays to the cycles that were stored', () => {
  const asStored = (value) => JSON.parse(JSON.stringify(value));
  fc.assert(
    fc.property(history, fc.array(requesterStep, { maxLength: 4 }), (steps, changes) => {
      const factory = after([...steps, ...changes], false, new Factory());
      const replayed = new Map();
      for (const { cycleId, command, actor, now } of asStored(factory.entries))
        replayed.set(cycleId, evolve(replayed.get(cycleId) ?? null, command, actor, now));
      expect(asStored([...replayed])).toEqual(asStored([...factory.cycles]));
    }),
    { ...OPTIONS, numRuns: OPTIONS.numRuns / 4 },
  );
});

describe('with a rule broken', () => {
  const withApprovals = (change) => () => {
    const factory = new Factory();
    const facts = factory.facts.bind(factory);
    factory.facts = (...given) => ({
      ...facts(...given),
      cycles: [...factory.cycles.values()].map((cycle) => ({
        ...cycle,
        approvals: cycle.approvals.map(change),
      })),
    });
    return factory;
  };
  const fails = (property) => fc.check(property, { ...OPTIONS, numRuns: 3000, endOnFailure: true }).failed;

  it('the first law fails if a rejected approval no longer names its items', () => {
    expect(
      fails(
        badNewsNeverHelps(withApprovals((one) => (one.status === 'rejected' ? { ...one, items: [] } : one))),
      ),
    ).toBe(true);
  });

  it('the second law fails if withdrawing an approval drops its signatures', () => {
    expect(
      fails(
        noOneClearsTheirOwnWork(
          withApprovals((one) => (one.status === 'withdrawn' ? { ...one, approvers: [] } : one)),
        ),
      ),
    ).toBe(true);
  });
});
