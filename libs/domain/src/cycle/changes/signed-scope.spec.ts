import { evolve, itemsInQuestion, PLAIN_TERMS } from '../../index.js';
import { approval, given, ITEM, overrules, children } from '../scenario.fixture.js';

const OF_ITEM = { items: [ITEM] };
const CONCESSION = { ...OF_ITEM, kind: 'concession', concession: PLAIN_TERMS };
const adding = (cycle, approvals, relationships) =>
  cycle.run({ type: 'extend', approvals, approvers: [], relationships }).refusal?.message ?? 'accepted';

it.each([
  ['as its part', children('c', 'design')],
  ['by overruling it', overrules('design', 'c')],
])('lets no earlier signature grant a new concession %s', (_, relationships) => {
  const cycle = given([approval('design', ['design'], OF_ITEM)]).approve('design');
  const add = () => adding(cycle, [approval('c', [], CONCESSION)], relationships);
  expect(add()).toBe("'design' was not signed for the concession 'c': reopen it first");
  cycle.do('reopen', 'design');
  expect(add()).toBe('accepted');
});

it('lets no signature on a concession release its item', () => {
  const cycle = given([approval('c', ['c'], CONCESSION)]).approve('c');
  expect(adding(cycle, [approval('release', [], OF_ITEM)], children('release', 'c'))).toBe(
    "'c' was not signed for the release of P A: reopen it first",
  );
});

describe('a rejection', () => {
  const rejected = () =>
    given([approval('design', ['design'], OF_ITEM), approval('quality', ['quality'], OF_ITEM)])
      .approve('design')
      .sign('quality', 'reject');

  it.each([
    ['directly', [], overrules('design', 'quality')],
    [
      'through an open appeal',
      [approval('chief')],
      [...overrules('chief', 'quality'), ...overrules('design', 'chief')],
    ],
    ['as the child of one', [approval('x', [])], [...overrules('x', 'quality'), ...children('x', 'design')]],
    [
      'through a new whole',
      [approval('all', [], OF_ITEM)],
      [...children('all', 'quality'), ...overrules('design', 'all')],
    ],
  ])('is not reversed by a signature that was no appeal, %s', (_, approvals, relationships) => {
    expect(adding(rejected(), approvals, relationships)).toBe(
      "'design' was not signed to overrule a rejection: reopen it first",
    );
  });

  it('is reversed by an appeal that is added, and then signed', () => {
    const cycle = rejected();
    expect(adding(cycle, [approval('chief')], overrules('chief', 'quality'))).toBe('accepted');
    expect(adding(cycle, [], overrules('design', 'chief'))).toContain('not signed to overrule');
    expect(cycle.approve('chief').view.quality.effectiveStatus).toBe('approved');
  });

  it('is not reversed by the appeal against another', () => {
    const cycle = given(
      [
        approval('release', [], OF_ITEM),
        approval('quality'),
        approval('chief'),
        approval('safety', ['safety'], OF_ITEM),
      ],
      children('release', 'quality'),
      overrules('chief', 'release'),
    );
    cycle.sign('quality', 'reject').approve('chief').sign('safety', 'reject');
    expect(adding(cycle, [], overrules('chief', 'safety'))).toContain("'chief' was not signed to overrule");
  });

  it('may be made to overrule, though some of its approvers approved', () => {
    const cycle = given([approval('release', ['release'], OF_ITEM), approval('audit', ['x', 'y'], OF_ITEM)]);
    cycle.approve('release').sign('audit', 'approve', 'x').sign('audit', 'reject', 'y');
    expect(adding(cycle, [], overrules('audit', 'release'))).toBe('accepted');
  });

  it('goes only under a parent that names its items', () => {
    const under = (more) => adding(rejected(), [approval('all', [], more)], children('all', 'quality'));
    expect([under({}), under(OF_ITEM)]).toEqual([
      "'quality' is rejected, and would no longer count for P A: name that item on its parent",
      'accepted',
    ]);
  });
});

describe('an approval that gets a second parent', () => {
  const other = { ...ITEM, id: 'Q' };
  const underTwo = () => {
    const cycle = given([approval('p', [], OF_ITEM), approval('step')], children('p', 'step'));
    const shown = cycle.view.step.contentHash;
    adding(cycle, [approval('q', [], { items: [other, ITEM] })], children('q', 'step'));
    return { cycle, shown };
  };

  it('is asked about the items of both', () => {
    const { cycle, shown } = underTwo();
    expect(itemsInQuestion(cycle.cycle, { id: 'step' })).toEqual([ITEM, other]);
    expect(cycle.sign('step', 'approve', 'step', { contentHash: shown }).refusal.code).toBe('stale_content');
    const { contentHash } = cycle.view.step;
    cycle.sign('step', 'approve', 'step', { contentHash });
    expect(cycle.cycle.approvals[1].approvers[0].signature.contentHash).toBe(contentHash);
  });

  it('replays to the hash of the first parent if the history entry has no flag', () => {
    const { cycle, shown } = underTwo();
    const replayed = cycle
      .approve('step')
      .history.reduce(
        (state, { command: { underSeveral, ...command }, actor, now }) => evolve(state, command, actor, now),
        null,
      );
    expect(replayed.approvals[1].approvers[0].signature.contentHash).toBe(shown);
  });
});
