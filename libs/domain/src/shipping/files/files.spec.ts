import {
  approval,
  children,
  ITEM,
  party,
  REQUESTER,
  sequence,
  stated,
} from '../../cycle/scenario.fixture.js';
import { Factory, QUALITY, released } from '../factory.fixture.js';

const OTHER = { ...ITEM, id: 'Q' };
const naming = (id, more = {}, approvers = [id]) => approval(id, approvers, { items: [ITEM], ...more });

const RECORD = {
  identifiers: [],
  names: [],
  descriptions: [],
  classifications: [],
  reasons: [],
  validDate: null,
};
const says = (status, statusAt = null, signed = { partner: null }, more = {}) => ({
  ...stated('r', status, signed, { items: [ITEM], statusAt }),
  purpose: 'Release',
  ...more,
});
const imported = (...files) =>
  files.reduce((factory, approval, at) => factory.import(`f${at}`, [approval]), new Factory());
const accept = (factory, id, actor = QUALITY) => factory.do('accept', id, {}, actor);

describe("a file's 'approved'", () => {
  it('releases with a real approver and no sign-off date, with a warning unless a quality user vouches for it', () => {
    const factories = [
      imported(says('approved')),
      accept(imported(says('approved')), 'f0'),
      new Factory().import('f', [says('approved')], [], QUALITY),
    ];
    expect(factories.map((one) => [one.verdict(), ...one.warnings()])).toEqual([
      ['approved', 'not_signed_here'],
      ['approved'],
      ['approved'],
    ]);
  });

  it.each([
    ['no approver', [says('approved', null, {})], []],
    ['one of three signed', [says('approved', null, { a: '2026-01-01', b: null, c: null })], []],
    [
      'an open step before it',
      [stated('first', 'not_yet_approved', { a: null }), says('approved')],
      sequence('first', 'r'),
    ],
    [
      'a date before that of the step before it',
      [stated('first', 'approved', { a: '2026-02-01' }), says('approved', null, { b: '2026-01-01' })],
      sequence('first', 'r'),
    ],
    [
      'an open child',
      [says('approved'), stated('child', 'not_yet_approved', { a: null })],
      children('r', 'child'),
    ],
    ['a date next year', [says('approved', '2027-06-01')], []],
  ])('with %s is open until a quality user accepts it', (_, approvals, relationships) => {
    const factory = new Factory().import('f', approvals, relationships, QUALITY);
    expect(factory.verdict()).toMatch(/^not_yet_approved .*not_accepted/);
    expect([accept(factory, 'f', REQUESTER).refusal, accept(factory, 'f').verdict()]).toEqual([
      'forbidden',
      'approved',
    ]);
  });

  it.each([[[ITEM]], [[OTHER]], [[]]])(
    'over a disapproved child that names %j is rejected, accepted or not',
    (items) => {
      const factory = new Factory().import(
        'f',
        [says('approved'), stated('child', 'rejected', { a: '2026-01-01' }, { items })],
        children('r', 'child'),
      );
      expect([factory.answer().status, accept(factory, 'f').answer().status]).toEqual([
        'rejected',
        'rejected',
      ]);
    },
  );

  it("is not made sound by the requester's changes", () => {
    expect(
      imported(says('approved', null, { a: '2026-01-01', b: null }))
        .do('remove-approver', 'f0/r', { partyId: 'b' })
        .verdict(),
    ).toBe('not_yet_approved not_accepted');
    expect(
      imported(says('not_yet_approved', null, { a: '2026-01-01' }))
        .do('recompute', 'f0/r')
        .verdict(),
    ).toBe('not_yet_approved not_accepted');
  });
});

it('accepts only a cycle that came from a file', () =>
  expect(accept(released(), 'old').refusal).toBe('not_from_file'));

it("keeps a file's rejection that has no signature when the requester recomputes or withdraws it", () => {
  const rejected = () => released().import('f', [says('rejected')]);
  expect(
    [rejected().do('withdraw', 'f/r'), rejected().do('recompute', 'f/r').do('cancel', 'f')].map((one) =>
      one.verdict(),
    ),
  ).toEqual(Array(2).fill('not_yet_approved on_hold'));
  const overApproved = new Factory().import(
    'f',
    [says('rejected', null, {}), stated('child', 'approved', { a: '2026-01-01' })],
    children('r', 'child'),
  );
  expect(overApproved.do('recompute', 'f/r').refusal).toBe('forbidden');
});

describe('the same approval in two files', () => {
  it.each([
    ['approved', 'withdrawn', 'withdrawn'],
    ['approved', 'not_yet_approved', 'not_yet_approved'],
    ['approved', 'rejected', 'rejected'],
    ['rejected', 'approved', 'approved'],
    ['not_yet_approved', 'approved', 'approved'],
    ['withdrawn', 'approved', 'approved'],
  ])('%s and later %s is %s, in whichever order they come', (earlier, later, status) => {
    const files = [says(earlier, '2026-01-01'), says(later, '2026-02-01')];
    expect([files, files.toReversed()].map((order) => imported(...order).answer().status)).toEqual([
      status,
      status,
    ]);
  });

  it('is known by its identifier, whoever signs', () => {
    const identified = (status, at, approver, id) =>
      says(status, at, { [approver]: null }, { record: { ...RECORD, identifiers: [{ id, owner: null }] } });
    const statusWith = (id) =>
      imported(
        identified('approved', '2026-01-01', 'a', 'APR-1'),
        identified('withdrawn', '2026-02-01', 'b', id),
      ).answer().status;
    expect([statusWith('APR-1'), statusWith('APR-2')]).toEqual(['withdrawn', 'approved']);
  });

  it.each([
    [null, null],
    ['2026-01-01', '2026-01-01'],
    ['2026-01-01', null],
    ['2026-01-01', '2026-01-01T09:00:00Z'],
  ])('conflicts with the dates %s and %s, until one is accepted', (one, other) => {
    const factory = () => imported(says('approved', one), says('withdrawn', other));
    expect(factory().verdict()).toBe('not_yet_approved conflicting_statements');
    expect(['f0', 'f1'].map((id) => accept(factory(), id).answer().status)).toEqual([
      'approved',
      'withdrawn',
    ]);
  });

  it('withdraws a concession too', () => {
    const conceded = (status, at) => says(status, at, undefined, { kind: 'concession' });
    const factory = imported(conceded('approved', '2026-01-01'), conceded('withdrawn', '2026-02-01'));
    expect([factory.coverage(), factory.do('use', 'f0/r', { quantity: 1, readings: [] }).refusal]).toEqual([
      'not_covered',
      'not_covered',
    ]);
  });

  it('stays rejected when the requester withdraws either cycle', () => {
    const after = (id) =>
      released()
        .import('f0', [says('approved', '2026-01-01')])
        .import('f1', [says('rejected', '2026-02-01')])
        .do('cancel', id)
        .verdict();
    expect([after('f0'), after('f1')]).toEqual([
      'rejected rejected status_from_file',
      'not_yet_approved on_hold',
    ]);
  });
});

describe('our own export, echoed without its embedded metadata', () => {
  const ours = () =>
    new Factory().start('c', [naming('partner', { purpose: 'Release' })]).approve('c/partner');
  it.each(['2026-06-01T00:02:00Z', '2026-06-01T12:00:00Z', null])(
    'revives nothing after we withdrew, dated %s',
    (at) => {
      expect(
        ours()
          .do('cancel', 'c')
          .import('f', [says('approved', at)])
          .answer().status,
      ).toBe('withdrawn');
    },
  );

  it('holds nothing with an older status, and holds the item with later bad news', () => {
    const statuses = [
      says('not_yet_approved', '2026-06-01T00:01:00Z'),
      says('rejected', '2026-06-01T00:03:00Z'),
      says('withdrawn', '2026-06-01T00:03:00Z'),
    ];
    expect(statuses.map((one) => ours().import('f', [one]).answer().status)).toEqual([
      'approved',
      'rejected',
      'not_yet_approved',
    ]);
  });
});

it.each([
  ['no purpose', { purpose: null }, 'withdrawn', []],
  ['no approver', { approvers: [] }, 'withdrawn', []],
  ['one more item', { items: [ITEM, OTHER] }, 'withdrawn', []],
  ['another purpose', { purpose: 'Paint' }, 'approved', ['not_signed_here', 'withdrawn_in_file']],
])(
  "after a partner's later withdrawal with %s, the item is as the rules say",
  (_, fields, status, warnings) => {
    const factory = imported(
      says('approved', '2026-01-01'),
      says('withdrawn', '2026-02-01', undefined, fields),
    );
    expect([factory.answer().status, factory.warnings()]).toEqual([status, warnings]);
  },
);

it.each([[{ purpose: 'Released' }], [{ approvers: [{ party: party('P. Artner') }] }]])(
  'an echo that was edited to %j revives nothing',
  (fields) => {
    const factory = new Factory()
      .start('c', [naming('partner', { purpose: 'Release' })])
      .approve('c/partner')
      .do('cancel', 'c');
    expect(
      factory.import('f', [says('approved', '2026-06-01T00:02:00Z', undefined, fields)]).answer().status,
    ).toBe('withdrawn');
  },
);

it("leaves a hold when the requester cancels a file's cycle with a status such as 'declined'", () => {
  const declined = says('not_yet_approved');
  declined.stated.source.statusText = 'declined';
  expect(released().import('f', [declined]).do('cancel', 'f').verdict()).toBe('not_yet_approved on_hold');
});
