import { approval, children, ITEM, overrules, sequence } from '../../cycle/scenario.fixture.js';
import { PLAIN_TERMS } from '../../index.js';
import { Factory, QUALITY, released, user } from '../factory.fixture.js';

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

it('ships a good part on a plain release, and says what that rests on', () => {
  const factory = released().require('Bore').measure('Bore', 10);
  expect(factory.answer()).toMatchObject({
    status: 'approved',
    reasons: [],
    warnings: [],
    restsOn: [
      {
        code: 'approved',
        message: "'First release' is approved by chief",
        cycleId: 'old',
        approvalId: 'chief',
      },
      { code: 'conforming' },
    ],
  });
  expect(factory.verdict(OTHER)).toBe('not_yet_approved no_approval');
});

describe('a later step that names nothing', () => {
  const begun = () =>
    new Factory()
      .start('c', [naming('design'), approval('stress')], [sequence('design', 'stress')])
      .approve('c/design');
  it('holds the item while it is open or withdrawn, and rejects it', () => {
    expect(
      [
        begun(),
        begun().do('withdraw', 'c/stress'),
        begun().reject('c/stress'),
        begun().approve('c/stress'),
      ].map((one) => one.verdict()),
    ).toEqual(['not_yet_approved waiting', 'not_yet_approved withdrawn', 'rejected rejected', 'approved']);
  });

  it('holds nothing if it follows only another item', () => {
    const factory = new Factory().start(
      'c',
      [naming('a'), naming('b', { items: [OTHER] }), approval('stress')],
      [sequence('b', 'stress')],
    );
    expect(factory.approve('c/a', 'c/b').reject('c/stress').verdict()).toBe('approved');
  });
});

describe('a step that is linked to no item', () => {
  const cycle = (...relationships) =>
    new Factory()
      .start('c', [approval('first'), naming('design'), approval('stress')], relationships)
      .approve('c/first', 'c/design');
  it('gets a warning while it is open, and holds the item once it rejects', () => {
    expect([cycle().verdict(), cycle().warnings()]).toEqual(['approved', ['unlinked_step']]);
    expect(cycle().reject('c/stress').verdict()).toBe('not_yet_approved rejected');
  });

  it('holds the item if it follows the same step as the release', () => {
    expect(cycle(sequence('first', 'design'), sequence('first', 'stress')).verdict()).toBe(
      'not_yet_approved waiting',
    );
  });

  it('holds the item if a relationship of an unknown type links it to the release', () => {
    expect(cycle([{ type: 'sequential', relating: 'design', related: 'stress' }]).verdict()).toBe(
      'not_yet_approved waiting',
    );
  });

  it('cannot be moved to another item after it has rejected', () => {
    const more = { approvals: [naming('z', { items: [OTHER] })], relationships: sequence('stress', 'z') };
    expect(cycle().reject('c/stress').extend('c', more).refusal).toBe('already_signed');
  });
});

describe.each([[[]], [[ITEM, OTHER]]])('a change notice that itself names %j', (items) => {
  const notice = () =>
    released()
      .start('other', [naming('o', { items: [OTHER] })])
      .approve('other/o')
      .start(
        'c',
        [approval('notice', [], { items }), naming('a'), naming('b', { items: [OTHER] })],
        [children('notice', 'a', 'b')],
      )
      .approve('c/b');

  it('rejects the item of its rejected child, and leaves its other item open until it is cancelled', () => {
    const factory = notice().reject('c/a');
    expect([factory.verdict(), factory.verdict(OTHER)]).toEqual([
      'rejected rejected',
      'not_yet_approved rejected',
    ]);
    factory.do('cancel', 'c').accepted();
    expect([factory.verdict(), factory.verdict(OTHER)]).toEqual(['not_yet_approved on_hold', 'approved']);
  });

  it('releases both once it is approved', () => {
    expect(notice().verdict(OTHER)).toBe('not_yet_approved waiting');
    expect(notice().approve('c/a').verdict(OTHER)).toBe('approved');
  });
});

it('rejects an assembly whose release is rejected for a component', () => {
  const factory = new Factory().start(
    'c',
    [naming('all', {}, []), naming('part', { items: [OTHER] })],
    [children('all', 'part')],
  );
  expect(factory.reject('c/part').verdict()).toBe('rejected rejected');
  expect(factory.do('cancel', 'c').verdict()).toBe('withdrawn withdrawn on_hold');
});

it('is open when the step before the release is withdrawn', () => {
  const factory = new Factory()
    .start('c', [approval('design'), naming('release')], [sequence('design', 'release')])
    .approve('c/design', 'c/release');
  expect(factory.do('withdraw', 'c/design').verdict()).toBe('not_yet_approved withdrawn');
});

it('goes by an appeal for what is beneath the approval that it overrules', () => {
  const factory = new Factory().start(
    'c',
    [approval('all', []), naming('stress'), approval('chief')],
    [children('all', 'stress'), overrules('chief', 'all')],
  );
  expect(factory.reject('c/stress').verdict()).toBe('rejected rejected waiting');
  expect(factory.approve('c/chief').verdict()).toBe('approved');
});

describe.each([[[]], [[ITEM]]])('a veto that names %j', (items) => {
  const cycle = () =>
    new Factory()
      .start('c', [naming('release'), approval('veto', ['veto'], { items })], [overrules('veto', 'release')])
      .approve('c/release');
  it('holds nothing until it is used', () => expect(cycle().verdict()).toBe('approved'));

  it('is open once it is reopened, until it is decided again', () => {
    const factory = cycle().reject('c/veto');
    expect(factory.answer().status).toBe('rejected');
    expect(factory.do('reopen', 'c/veto').verdict()).toBe('not_yet_approved waiting');
    expect(factory.approve('c/veto').verdict()).toBe('approved');
  });

  it('leaves a hold when it is withdrawn after rejecting, reopened or not', () => {
    expect(cycle().reject('c/veto').do('withdraw', 'c/veto').verdict()).toBe('not_yet_approved on_hold');
    expect(cycle().reject('c/veto').do('reopen', 'c/veto').do('withdraw', 'c/veto').verdict()).toBe(
      'not_yet_approved on_hold',
    );
  });
});

it.each([
  [{ validDate: '2027-01-01T00:00:00Z' }, 'not_yet_approved not_yet_valid'],
  [{ validDate: '2026-01-01T00:00:00Z' }, 'approved'],
  [{ effectivity: { from: '2027-01-01', to: null } }, 'not_yet_approved not_yet_valid'],
  [{ effectivity: { from: '2026-01-01', to: '2026-05-31' } }, 'not_yet_approved expired'],
  [{ effectivity: { from: '2026-01-01', to: '2026-06-01' } }, 'approved'],
])('with %j is %s, and a rejection counts all the same', (record, verdict) => {
  const cycle = () => new Factory().start('c', [naming('r', { record: { ...RECORD, ...record } })]);
  expect([cycle().approve('c/r').verdict(), cycle().reject('c/r').verdict()]).toEqual([
    verdict,
    'rejected rejected',
  ]);
});

it.each([
  [{ purpose: 'Waiver' }, 'concession'],
  [{ purpose: 'production_permit' }, 'concession'],
  [{ purpose: 'Deviation D-12' }, 'concession'],
  [{ purpose: 'Customer waiver' }, 'concession'],
  [{ purpose: 'production-permit' }, 'concession'],
  [{ purpose: 'Standard deviation' }, 'approval'],
  [{ record: { ...RECORD, classifications: ['urn:plcs:rdl:std:Concession'] } }, 'concession'],
  [{ purpose: 'Release with concession' }, 'approval'],
  [{ purpose: 'Deviation analysis' }, 'approval'],
])('takes %j for a %s', (fields, kind) => {
  const factory = new Factory().start('c', [naming('r', fields)]).approve('c/r');
  expect([factory.cycles.get('c').approvals[0].kind, factory.answer().status]).toEqual([
    kind,
    kind === 'approval' ? 'approved' : 'not_yet_approved',
  ]);
});

it.each([
  ['Prototype build', 'not_yet_approved', 'approved'],
  ['To be SCRAPPED', 'not_yet_approved', 'not_yet_approved'],
  ['obsolete', 'not_yet_approved', 'not_yet_approved'],
  ['Scraper release', 'approved', 'approved'],
])("an approval for '%s' gives %s, and beside a release %s", (purpose, alone, beside) => {
  const statusOf = (factory) =>
    factory
      .start('c', [naming('r', { purpose })])
      .approve('c/r')
      .answer().status;
  expect([statusOf(new Factory()), statusOf(released())]).toEqual([alone, beside]);
});

it('releases nothing through the steps of a scrap approval, or of a concession', () => {
  for (const parent of [{ purpose: 'Scrap' }, { kind: 'concession', concession: PLAIN_TERMS }])
    expect(
      new Factory()
        .start('c', [approval('all', [], parent), naming('r')], [children('all', 'r')])
        .approve('c/r')
        .answer().status,
    ).toBe('not_yet_approved');
});

it("warns if only a document with the part's number is approved", () => {
  expect(released({ ...ITEM, type: 'document_version' }).answer()).toMatchObject({
    status: 'approved',
    warnings: [{ code: 'document_only' }],
  });
});

describe('an id that is written another way', () => {
  const rejectedAs = (item) =>
    released()
      .start('c', [naming('r', { items: [{ ...ITEM, ...item }] })])
      .reject('c/r')
      .verdict();
  it('is the same item with spaces around it', () => {
    expect([rejectedAs({ id: ' P ' }), released().verdict({ id: 'P ', version: ' A' })]).toEqual([
      'rejected rejected',
      'approved',
    ]);
  });

  it('holds the item with bad news in another letter case or with no version, and releases nothing', () => {
    expect([{ id: 'p' }, { version: 'a' }, { version: null }].map(rejectedAs)).toEqual(
      Array(3).fill('not_yet_approved similar_item'),
    );
    expect([rejectedAs({ version: 'B' }), released().verdict({ ...ITEM, id: 'p' })]).toEqual([
      'approved',
      'not_yet_approved no_approval',
    ]);
  });

  it('holds the item with a failing value or a hold', () => {
    const lower = { ...ITEM, id: 'p' };
    expect(released().require('Bore').measure('Bore', 10).measure('Bore', 11, lower).verdict()).toBe(
      'not_yet_approved similar_item',
    );
    expect(released().hold('h', user('stress'), lower).verdict()).toBe('not_yet_approved similar_item');
  });
});

it.each([{ purpose: 'Scrap' }, { purpose: 'Prototype build' }, { kind: 'concession' }])(
  'releases nothing through a parent whose only child has %j',
  (child) => {
    const factory = new Factory().start(
      'c',
      [naming('all', {}, []), approval('r', ['r'], child)],
      [children('all', 'r')],
    );
    expect(factory.approve('c/r').answer().status).toBe('not_yet_approved');
  },
);

it('lets only a quality user take back an approved decision to scrap', () => {
  const scrapped = () =>
    released()
      .start('c', [naming('r', { purpose: 'Scrap' })])
      .approve('c/r');
  expect(['cancel', 'withdraw', 'reopen'].map((type) => scrapped().do(type, 'c/r').refusal)).toEqual(
    Array(3).fill('forbidden'),
  );
  expect(scrapped().do('cancel', 'c', {}, QUALITY).verdict()).toBe('approved');
});
