import fc from 'fast-check';
import { ITEM, party, REQUESTER } from '../cycle/scenario.fixture.js';
import { PLAIN_TERMS, timeAt } from '../index.js';
import { QUALITY, user } from './factory.fixture.js';

// Random steps for the property tests. A step is plain data, and `play` runs it on a Factory.
export const ITEMS = [ITEM, { ...ITEM, id: 'Q' }];
const IDS = ['a', 'b', 'c', 'd'];
const PARTIES = ['x', 'y', 'z'];
const index = fc.nat(11);
const pick = (list, at) => list[at % list.length];
const step = (kind, fields = {}) => fc.record({ kind: fc.constant(kind), ...fields });
const weighted = (...pairs) => fc.oneof(...pairs.map(([weight, arbitrary]) => ({ weight, arbitrary })));

const items = fc.constantFrom([ITEM], [ITEM], [ITEM], [], [], [ITEMS[1]], ITEMS);
const terms = fc
  .record({
    justifications: fc.constantFrom(
      [],
      ...[10.3, 10.5].map((value) => [
        {
          text: 'sound',
          language: null,
          evidence: [{ kind: 'value', subject: ITEM, property: 'Bore', value, unit: 'mm', createdAt: null }],
        },
      ]),
    ),
    effectivity: fc.constantFrom(null, null, { from: '2026-01-01', to: '2026-06-10' }),
    restrictedItems: fc.constantFrom([], [], [ITEMS[1]]),
  })
  .map((given) => ({ ...PLAIN_TERMS, ...given }));
const draft = fc.record({
  items,
  purpose: fc.constantFrom(null, null, 'Stress'),
  parties: fc.subarray(PARTIES, { maxLength: 2 }).map((ids) => (ids.length > 0 ? ids : ['x'])),
  anyOne: fc.boolean(),
  concession: fc
    .option(terms, { freq: 2, nil: undefined })
    .chain((given) => fc.constantFrom(undefined, undefined, given)),
});
const links = fc.array(
  fc.record({ type: fc.constantFrom('decomposition', 'sequence', 'precedence'), from: index, to: index }),
  { maxLength: 3 },
);
const drafts = fc.array(draft, { minLength: 1, maxLength: 3 });
const file = (statuses) =>
  step('import', {
    drafts,
    links,
    statuses: fc.array(fc.constantFrom(...statuses), { minLength: 3, maxLength: 3 }),
    day: fc.constantFrom(null, '2026-01-01', '2026-02-01'),
    signed: fc.boolean(),
  });
const at = { cycle: index, approval: index };

const start = step('start', { drafts, links, separationOfDuties: fc.boolean() });
const change = (kind, more) => step(kind, { ...at, ...more });

/** What a requester can do alone. */
export const requesterStep = weighted(
  [1, start],
  [4, change('withdraw')],
  [2, change('cancel')],
  [3, change('reopen')],
  [1, change('recompute')],
  [2, change('remove-approver', { party: index })],
  [1, change('reassign', { party: index })],
  [1, change('amend', { terms, items })],
  [1, change('add-approver', { party: index })],
  [2, change('link', { links })],
  [1, change('add-approval', { draft, links })],
  [1, change('accept')],
  [1, step('lift', { hold: index })],
);

export const badNews = weighted(
  [5, change('reject', { party: index })],
  [1, file(['rejected'])],
  [1, step('hold', { item: index })],
  [1, step('expire')],
  [
    2,
    step('measure', { value: fc.constantFrom(10.2, 10.4, 18, 9), daysAgo: fc.constantFrom(0, 0, 30, -30) }),
  ],
  [1, step('unreadable')],
);

const goodNews = weighted(
  [6, change('approve', { party: index })],
  [5, step('approve-all', { cycle: index })],
  [1, change('approve-conceded', { party: index, concession: index })],
  [2, file(['approved', 'approved', 'not_yet_approved', 'withdrawn', 'rejected'])],
  [1, step('measure', { value: fc.constant(10), daysAgo: fc.constant(0) })],
  [1, change('accept', { asQuality: fc.constant(true) })],
  [1, step('lift', { hold: index, asQuality: fc.constant(true) })],
);

export const history = fc.array(weighted([3, start], [8, goodNews], [3, badNews], [2, requesterStep]), {
  minLength: 3,
  maxLength: 14,
  size: 'max',
});

function approvalFrom({ parties, anyOne, concession, ...fields }, id) {
  return {
    id,
    ...fields,
    approvers: parties.map((one) => ({ party: party(one) })),
    quorum: anyOne ? 1 : null,
    ...(concession && { kind: 'concession', concession }),
  };
}

const relationshipsAmong = (ids, given) =>
  given
    .map(({ type, from, to }) => ({ type, relating: pick(ids, from), related: pick(ids, to) }))
    .filter(({ relating, related }) => relating !== related);

function statedIn({ statuses, day, signed }, approval, position) {
  const status = statuses[position];
  const signature =
    signed && ['approved', 'rejected'].includes(status)
      ? {
          decision: status === 'rejected' ? 'reject' : 'approve',
          signedAt: day ?? '2026-01-01',
          channel: 'file',
        }
      : null;
  const approvers = approval.approvers.map(({ party: { name } }) => ({
    party: party(`file:${name}`, { name }),
    signature,
  }));
  return {
    ...approval,
    approvers,
    quorum: null,
    stated: { status, statusAt: day, source: { ref: `#${approval.id}` } },
  };
}

function create(factory, one) {
  const id = `c${factory.cycles.size}`;
  const plain = one.drafts.map((given, position) => approvalFrom(given, IDS[position]));
  const approvals =
    one.kind === 'import' ? plain.map((approval, position) => statedIn(one, approval, position)) : plain;
  const cycle = {
    id,
    approvals,
    relationships: relationshipsAmong(
      approvals.map((approval) => approval.id),
      one.links,
    ),
    separationOfDuties: one.separationOfDuties,
  };
  return factory.run(id, { type: 'create', cycle, importId: one.kind === 'import' ? id : undefined });
}

function changeCycle(factory, one, actor) {
  const cycle = pick([...factory.cycles.values()], one.cycle);
  if (one.kind === 'approve-all') {
    for (let pass = 0; pass < 3; pass++)
      for (const { id, approvers } of cycle.approvals)
        for (const approver of approvers)
          factory.sign(`${cycle.id}/${id}`, 'approve', { parties: [approver.party.id] });
    return factory;
  }
  const approval = pick(cycle.approvals, one.approval);
  const place = `${cycle.id}/${approval.id}`;
  const partyId = pick(approval.approvers, one.party)?.party.id ?? 'x';
  const ids = cycle.approvals.map(({ id }) => id);
  switch (one.kind) {
    case 'approve':
    case 'reject':
      return factory.sign(place, one.kind, { parties: [partyId] });
    case 'approve-conceded': {
      const concessions = [...factory.cycles.values()].flatMap(({ id, approvals }) =>
        approvals.filter((other) => other.concession).map((other) => ({ cycleId: id, approvalId: other.id })),
      );
      return factory.sign(place, 'approve', {
        parties: [partyId],
        concession: pick(concessions, one.concession),
      });
    }
    case 'add-approver':
      return factory.extend(cycle.id, {
        approvers: [{ approvalId: approval.id, party: party(pick(PARTIES, one.party)) }],
      });
    case 'link':
      return factory.extend(cycle.id, { relationships: relationshipsAmong(ids, one.links) });
    case 'add-approval':
      return factory.extend(cycle.id, {
        approvals: [approvalFrom(one.draft, `n${ids.length}`)],
        relationships: relationshipsAmong([...ids, `n${ids.length}`], one.links),
      });
    default:
      return factory.do(
        one.kind,
        place,
        { partyId, to: party('friend'), terms: one.terms, items: one.items },
        actor,
      );
  }
}

export function play(factory, one) {
  const actor = one.asQuality ? QUALITY : REQUESTER;
  switch (one.kind) {
    case 'start':
    case 'import':
      return create(factory, one);
    case 'hold':
      return factory.hold(`h${factory.holds.size}`, user('x'), pick(ITEMS, one.item));
    case 'lift': {
      const hold = pick(
        ITEMS.flatMap((item) => factory.activeHolds(item)),
        one.hold,
      );
      return hold ? factory.lift(hold, actor) : factory;
    }
    case 'expire':
      return Object.assign(factory, { time: factory.time + 20 * 86_400_000 });
    case 'measure':
      return factory.add('Bore', {
        form: 'numeric',
        role: 'actual',
        value: one.value,
        createdAt: timeAt(factory.time + 60_000 - one.daysAgo * 86_400_000),
      });
    case 'unreadable':
      return factory.add('Bore', { form: 'numeric', role: 'actual', value: 10, unit: 'kg' });
    default:
      return factory.cycles.size === 0 ? factory : changeCycle(factory, one, actor);
  }
}
