import fc from 'fast-check';
import { evolve, viewOf } from '../index.js';
import { approval, given, REQUESTER, SYSTEM } from './scenario.fixture.js';

const RUNS = { seed: 20261, numRuns: 400 };
const IDS = ['a', 'b', 'c', 'd', 'e'];
const PARTIES = ['x', 'y', 'z'];
const id = fc.constantFrom(...IDS);

const approvals = fc.tuple(
  ...IDS.map((one) =>
    fc
      .tuple(fc.subarray(PARTIES), fc.integer({ min: 0, max: 3 }))
      .map(([approvers, quorum]) =>
        approval(one, approvers, { quorum: Math.min(quorum, approvers.length) || null }),
      ),
  ),
);
const relationships = fc.array(
  fc.record({
    type: fc.constantFrom('decomposition', 'decomposition', 'sequence', 'precedence'),
    relating: id,
    related: id,
  }),
  { maxLength: 6 },
);
const signOff = fc.record({
  type: fc.constant('sign-off'),
  approvalId: id,
  parties: fc.tuple(fc.constantFrom(...PARTIES)),
  decision: fc.constantFrom('approve', 'approve', 'approve', 'reject'),
});
const command = fc.oneof(
  { weight: 12, arbitrary: signOff },
  fc.record({ type: fc.constantFrom('withdraw', 'reopen', 'recompute'), approvalId: id }),
  fc.record({ type: fc.constant('remove-approver'), approvalId: id, partyId: fc.constantFrom(...PARTIES) }),
);

/** A simple recursive model of the rules, to compare the real implementation with. */
function naive(cycle) {
  const of = (one) => cycle.approvals.find((other) => other.id === one);
  const from = (type, one) =>
    cycle.relationships
      .filter((link) => link.type === type && link.relating === one)
      .map((link) => link.related);
  const to = (type, one) =>
    cycle.relationships
      .filter((link) => link.type === type && link.related === one)
      .map((link) => link.relating);
  const combine = (list) =>
    list.includes('rejected')
      ? 'rejected'
      : list.length > 0 && list.every((one) => one === 'approved')
        ? 'approved'
        : 'not_yet_approved';
  const verdict = (one) => {
    const { approvers, quorum = null } = of(one);
    const count = (decision) => approvers.filter(({ signature }) => signature?.decision === decision).length;
    const needed = quorum ?? approvers.length;
    return count('reject') > approvers.length - needed
      ? 'rejected'
      : count('approve') >= needed
        ? 'approved'
        : 'not_yet_approved';
  };
  const status = (one) =>
    of(one).status === 'withdrawn'
      ? 'withdrawn'
      : combine([
          ...(of(one).approvers.length > 0 ? [verdict(one)] : []),
          ...from('decomposition', one).map(effective),
        ]);
  const above = (one) =>
    from('precedence', one)
      .map(effective)
      .filter((other) => other === 'approved' || other === 'rejected');
  const effective = (one) => (above(one).length > 0 ? combine(above(one)) : status(one));
  const line = (one) => [one, ...to('decomposition', one).flatMap(line)];
  const live = (one) =>
    status(one) !== 'rejected' &&
    !line(one).some((other) => status(other) === 'withdrawn') &&
    (to('decomposition', one).length === 0 ||
      to('decomposition', one).some(live) ||
      to('precedence', one).some((other) => status(other) === 'rejected'));
  const blockers = (one) =>
    line(one).flatMap((later) =>
      to('sequence', later).filter(
        (first) =>
          effective(first) !== 'approved' &&
          !(status(first) === 'rejected' && to('precedence', later).includes(first)),
      ),
    );
  return cycle.approvals.map(({ id: one, approvers }) => ({
    status: status(one),
    effectiveStatus: effective(one),
    blockedBy: [...new Set(blockers(one))].sort(),
    turns: approvers.map(
      ({ signature }) =>
        !signature &&
        live(one) &&
        above(one).length === 0 &&
        verdict(one) === 'not_yet_approved' &&
        blockers(one).length === 0,
    ),
  }));
}

function hasLoop(links) {
  const edges = (type) =>
    links.filter((link) => link.type === type).map(({ relating, related }) => [relating, related]);
  const reach = (graph, start) => {
    const found = new Set(graph.filter(([one]) => one === start).map(([, other]) => other));
    for (const node of found) for (const [one, other] of graph) if (one === node) found.add(other);
    return found;
  };
  const parts = edges('decomposition');
  const waits = edges('sequence').flatMap(([first, later]) =>
    [later, ...reach(parts, later)].map((one) => [one, first]),
  );
  return [
    [...parts, ...waits],
    [...parts, ...edges('precedence')],
  ].some((graph) => IDS.some((one) => reach(graph, one).has(one)));
}

/** Calls `check` after each command of many random runs. */
function always(check) {
  const sound = relationships.filter((links) => !hasLoop(links));
  fc.assert(
    fc.property(
      approvals,
      sound,
      fc.array(command, { maxLength: 40, size: 'max' }),
      (drafts, links, commands) => {
        const scenario = given(drafts, links);
        for (const next of commands) {
          const before = scenario.cycle;
          check(scenario.run(next, next.type === 'sign-off' ? SYSTEM : REQUESTER), before, next);
        }
      },
    ),
    RUNS,
  );
}

it('refuses exactly the structures that loop', () => {
  fc.assert(
    fc.property(approvals, relationships, (drafts, links) => {
      expect(given(drafts, links).outcome.accepted).toBe(!hasLoop(links));
    }),
    RUNS,
  );
});

it('agrees with the simple model on every status, blocker and turn', () => {
  always(({ cycle }) => {
    const found = viewOf(cycle).approvals.map(({ status, effectiveStatus, blockedBy, approvers }) => ({
      status,
      effectiveStatus,
      blockedBy: [...blockedBy].sort(),
      turns: approvers.map(({ turn }) => turn),
    }));
    expect(found).toEqual(naive(cycle));
  });
});

it("accepts a sign-off exactly when it is that approver's turn", () => {
  always(({ outcome }, before, { type, approvalId, parties }) => {
    if (type !== 'sign-off') return;
    const turn = before.approvals
      .find((one) => one.id === approvalId)
      .approvers.some((one) => one.party.id === parties[0] && one.turn);
    expect(outcome.accepted).toBe(turn);
  });
});

it('loses a signature only to a new round', () => {
  const signatures = (one) => one.approvers.flatMap(({ signature }) => signature ?? []);
  always(({ cycle }, before) => {
    for (const [at, was] of before.approvals.entries()) {
      if (cycle.approvals[at].round === was.round)
        expect(signatures(cycle.approvals[at])).toEqual(expect.arrayContaining(signatures(was)));
      else expect(signatures(cycle.approvals[at])).toEqual([]);
    }
  });
});

it('emits an event for every turn that starts or ends, and gives a reason whenever it is not approved', () => {
  const turns = (cycle) =>
    cycle.approvals.flatMap((one) =>
      one.approvers.flatMap(({ party, turn }) => (turn ? [`${one.id} ${party.id} ${turn.version}`] : [])),
    );
  always(({ cycle, outcome }, before) => {
    const told = new Set(turns(before));
    for (const { type, data } of outcome.events) {
      if (type === 'approval.turn-started') told.add(`${data.approvalId} ${data.approver} ${data.turn}`);
      if (type === 'approval.turn-ended') told.delete(`${data.approvalId} ${data.approver} ${data.turn}`);
    }
    expect([...told].sort()).toEqual(turns(cycle).sort());
    expect(viewOf(cycle).reasons.length > 0).toBe(cycle.status !== 'approved');
  });
});

it('equals a replay of its history, stored as JSON', () => {
  always(({ cycle, history }, _, { type }) => {
    if (type === 'sign-off') return;
    expect(
      JSON.parse(JSON.stringify(history)).reduce(
        (state, entry) => evolve(state, entry.command, entry.actor, entry.now),
        null,
      ),
    ).toEqual(cycle);
  });
});
