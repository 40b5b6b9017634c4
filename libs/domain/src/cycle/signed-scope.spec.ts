import { itemsInQuestion, PLAIN_TERMS } from '../index.js';
import { approval, given, ITEM, outranks, parts } from './scenario.fixture.js';

const OF_ITEM = { items: [ITEM] };
const CONCESSION = { ...OF_ITEM, kind: 'concession', concession: PLAIN_TERMS };
const adding = (cycle, approvals, relationships) =>
  cycle.run({ type: 'extend', approvals, approvers: [], relationships }).refusal?.message ?? 'accepted';

it.each([
  ['as its part', parts('c', 'design')],
  ['by overruling it', outranks('design', 'c')],
])('lets no earlier signature grant a new concession %s', (_, relationships) => {
  const cycle = given([approval('design', ['design'], OF_ITEM)]).approve('design');
  const add = () => adding(cycle, [approval('c', [], CONCESSION)], relationships);
  expect(add()).toBe("'design' was not signed for the concession 'c': reopen it first");
  cycle.do('reopen', 'design');
  expect(add()).toBe('accepted');
});

it('lets no signature on a concession release its item', () => {
  const cycle = given([approval('c', ['c'], CONCESSION)]).approve('c');
  expect(adding(cycle, [approval('release', [], OF_ITEM)], parts('release', 'c'))).toBe(
    "'c' was not signed for the release of P A: reopen it first",
  );
});

describe('a rejection', () => {
  const rejected = () =>
    given([approval('design', ['design'], OF_ITEM), approval('quality', ['quality'], OF_ITEM)])
      .approve('design')
      .sign('quality', 'reject');

  it('is not reversed by a signature that was no appeal', () => {
    const cycle = rejected();
    expect(adding(cycle, [], outranks('design', 'quality'))).toBe(
      "'quality' is rejected, and 'design' was not signed to overrule that: reopen it first",
    );
    expect(adding(cycle, [approval('chief')], outranks('chief', 'quality'))).toBe('accepted');
    expect(cycle.approve('chief').view.quality.effectiveStatus).toBe('approved');
  });

  it('goes only under a whole that names its items', () => {
    const under = (more) => adding(rejected(), [approval('all', [], more)], parts('all', 'quality'));
    expect([under({}), under(OF_ITEM)]).toEqual([
      "'quality' is rejected, and would no longer count for P A: name that item on its whole",
      'accepted',
    ]);
  });
});

it('asks a step under two wholes about the items of both', () => {
  const other = { ...ITEM, id: 'Q' };
  const { cycle } = given(
    [approval('p', [], OF_ITEM), approval('q', [], { items: [other, ITEM] }), approval('step')],
    parts('p', 'step'),
    parts('q', 'step'),
  );
  expect(itemsInQuestion(cycle, { id: 'step' })).toEqual([ITEM, other]);
});
