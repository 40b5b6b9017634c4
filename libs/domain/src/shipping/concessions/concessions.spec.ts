import { approval, children, ITEM, sequence } from '../../cycle/scenario.fixture.js';
import { PLAIN_TERMS } from '../../index.js';
import { Factory, released } from '../factory.fixture.js';

const naming = (id, more = {}, approvers = [id]) => approval(id, approvers, { items: [ITEM], ...more });

const AIRCRAFT = { ...ITEM, id: 'AC', version: null };
const concession = (id, terms = {}) =>
  naming(id, { kind: 'concession', concession: { ...PLAIN_TERMS, ...terms } });
const citing = (...evidence) => ({ justifications: [{ text: 'sound', language: null, evidence }] });
const bore = (value) => ({
  kind: 'value',
  subject: ITEM,
  property: 'Bore',
  value,
  unit: 'mm',
  createdAt: null,
});
const grant = (factory, id, terms) => factory.start(id, [concession(id, terms)]).approve(`${id}/${id}`);
const failing = () => released().require('Bore').measure('Bore', 10.3);

describe('a failing value', () => {
  it('is covered by a concession that cites it, and by none for something else', () => {
    expect(grant(failing(), 'w', citing(bore(10.3))).answer()).toMatchObject({
      status: 'approved_with_concession',
      warnings: [],
      restsOn: [{ code: 'approved' }, { code: 'conceded', cycleId: 'w' }],
    });
    expect(
      grant(failing(), 'w', citing({ kind: 'state', subject: ITEM, state: 'Paint scratch' })).verdict(),
    ).toBe('not_yet_approved nonconforming');
  });

  it('is covered by a concession that cites nothing only if it had failed by then', () => {
    expect(grant(failing(), 'w').answer()).toMatchObject({
      status: 'approved_with_concession',
      warnings: [{ code: 'concession_cites_nothing' }],
    });
    const later = () => grant(released().require('Bore'), 'w');
    expect(later().measure('Bore', 18).verdict()).toBe('not_yet_approved nonconforming beyond_concession');
    expect(
      later().add('Bore', { form: 'numeric', role: 'actual', value: 18, createdAt: '2026-01-01' }).answer()
        .status,
    ).toBe('not_yet_approved');
  });

  it.each([
    ['stays', (factory) => factory],
    ['is withdrawn', (factory) => factory.do('cancel', 'no')],
    ['is amended', (factory) => factory.do('amend', 'no/no', { terms: PLAIN_TERMS })],
  ])('whose own concession is rejected and %s is covered only by one that cites it', (_, then) => {
    const refused = () =>
      then(
        failing()
          .start('no', [concession('no', citing(bore(10.3)))])
          .reject('no/no'),
      );
    expect(
      [{}, citing(bore(10.5)), citing(bore(10.3))].map(
        (terms) => grant(refused(), 'w', terms).answer().status,
      ),
    ).toEqual(['not_yet_approved', 'not_yet_approved', 'approved_with_concession']);
  });
});

describe.each([
  ['its parent', children('customer', 'w')],
  ["the customer's next step", sequence('w', 'customer')],
])('a signed concession waits for %s', (_, relationships) => {
  it.each([
    ['open', (factory) => factory, 'not_covered'],
    ['rejected', (factory) => factory.reject('c/customer'), 'not_covered'],
    ['withdrawn', (factory) => factory.do('withdraw', 'c/customer'), 'not_covered'],
    ['approved', (factory) => factory.approve('c/customer'), 'covered'],
  ])('which is %s', (__, then, coverage) => {
    const factory = then(
      failing()
        .start('c', [concession('w', citing(bore(10.3))), approval('customer')], [relationships])
        .approve('c/w'),
    );
    expect([
      factory.coverage(),
      factory.cycles.get('c').approvals[0].concession.coverage,
      factory.answer().nonconformities[0].coverage,
    ]).toEqual(Array(3).fill(coverage));
    expect(factory.do('use', 'c/w', { quantity: 1, readings: [] }).refusal).toBe(
      coverage === 'covered' ? undefined : 'not_covered',
    );
  });
});

it('needs a review of a documented condition, until a person evaluates it', () => {
  const factory = grant(new Factory(), 'w', {
    documents: [{ id: 'D-1', version: null, name: null, sha256: null, role: 'Documented_condition' }],
  });
  expect(factory.coverage()).toBe('needs_review');
  expect(factory.do('evaluate', 'w/w', { condition: 0, result: true, parties: ['w'] }).coverage()).toBe(
    'covered',
  );
});

it.each([
  ['0017', 'covered'],
  ['17', 'covered'],
  ['0010', 'covered'],
  ['0020', 'covered'],
  ['0999', 'not_covered'],
  ['00100', 'not_covered'],
  ['0015-B', 'not_covered'],
  ['SN-10', 'covered'],
  ['SN-100', 'not_covered'],
])('for 0010 to 0020 and SN-9 to SN-11, serial %s is %s', (serial, coverage) => {
  const serialRanges = [
    { from: '0010', to: '0020' },
    { from: 'SN-9', to: 'SN-11' },
  ];
  expect(grant(new Factory(), 'w', { serialRanges }).coverage(ITEM, { serial })).toBe(coverage);
});

it.each([
  [{ lots: ['L1'] }, { serial: '7' }],
  [{ serials: ['7'] }, { lot: 'L1' }],
])('limited by %j needs a review for a question with only %j', (terms, question) => {
  const factory = grant(new Factory(), 'w', terms)
    .start('c', [naming('r')])
    .sign('c/r', 'approve', { concession: { cycleId: 'w', approvalId: 'w' } });
  expect([factory.coverage(ITEM, question), factory.verdict(ITEM, question)]).toEqual([
    'needs_review',
    'not_yet_approved needs_review',
  ]);
  expect([factory.verdict(), factory.warnings()]).toEqual([
    'approved_with_concession',
    ['limited_concession'],
  ]);
});

it('stores that a concession is not covered when one that it rests on fails', () => {
  const factory = grant(new Factory(), 'base')
    .start('w', [concession('w')])
    .sign('w/w', 'approve', { concession: { cycleId: 'base', approvalId: 'base' } });
  const stored = () =>
    factory.run('w', { type: 'review', readings: [] }).cycles.get('w').approvals[0].concession.coverage;
  expect(stored()).toBe('covered');
  factory.do('cancel', 'base');
  expect([stored(), factory.outcome.events.map(({ type }) => type)]).toEqual([
    'not_covered',
    ['concession.coverage-changed'],
  ]);
});

describe('a restriction', () => {
  const restricted = () =>
    grant(released(AIRCRAFT), 'w', {
      restrictedItems: [AIRCRAFT],
      conditions: [{ text: 'A placard is fitted' }],
    });
  it('stays until the amendment that drops it is granted', () => {
    const factory = restricted().do('amend', 'w/w', { terms: PLAIN_TERMS });
    expect(factory.verdict(AIRCRAFT)).toBe('not_yet_approved concession_not_granted');
    expect(factory.do('cancel', 'w').answer(AIRCRAFT).status).toBe('not_yet_approved');
    expect(factory.do('reopen', 'w/w').approve('w/w').verdict(AIRCRAFT)).toBe('approved');
  });

  it("covers none of the aircraft's own failures", () => {
    const factory = grant(released(AIRCRAFT).require('Bore', AIRCRAFT).measure('Bore', 11, AIRCRAFT), 'w', {
      restrictedItems: [AIRCRAFT],
    });
    expect(factory.verdict(AIRCRAFT)).toBe('not_yet_approved nonconforming');
  });
});

it('ends a condition on a reading of a similar item, until the item itself is measured again', () => {
  const conditions = [{ subject: AIRCRAFT, property: 'Play', operator: '<', value: 2, unit: 'mm' }];
  for (const similar of [
    { ...AIRCRAFT, id: 'ac' },
    { ...AIRCRAFT, version: 'A' },
  ]) {
    const factory = grant(new Factory(), 'w', { conditions });
    const readings = [
      [1, similar],
      [1, AIRCRAFT],
      [3, similar],
      [1, AIRCRAFT],
    ];
    expect(readings.map(([value, subject]) => factory.measure('Play', value, subject).coverage())).toEqual([
      'needs_review',
      'covered',
      'not_covered',
      'covered',
    ]);
  }
});

it('is not granted while an unlinked step of its cycle has rejected, and a rejected one gets a warning', () => {
  expect(
    new Factory()
      .start('c', [concession('w'), approval('customer')])
      .approve('c/w')
      .reject('c/customer')
      .coverage(),
  ).toBe('not_covered');
  expect(
    released()
      .start('c', [concession('w')])
      .reject('c/w')
      .answer(),
  ).toMatchObject({ status: 'approved', warnings: [{ code: 'concession_rejected' }] });
});
