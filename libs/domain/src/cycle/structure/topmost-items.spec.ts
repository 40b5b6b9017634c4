import { withItemsOnTopmost } from './topmost-items.js';

const ITEMS = [{ id: 'HG-200' }];

it.each([
  ['decomposition', ['first']],
  ['precedence', ['first']],
  [' Decomposition', ['first']],
  ['sequence', ['first', 'second']],
  ['supersedes', ['first', 'second']],
])("gives the items of two approvals joined by '%s' to %j", (type, takers) => {
  const approvals = withItemsOnTopmost(
    [{ id: 'first' }, { id: 'second' }],
    [{ type, relating: 'first', related: 'second' }],
    ITEMS,
  );
  expect(approvals.filter((approval) => 'items' in approval)).toEqual(
    takers.map((id) => ({ id, items: ITEMS })),
  );
});

it('leaves an approval that names its own items as it is', () => {
  const own = { id: 'own', items: [{ id: 'WS-12' }] };
  const [kept, filled] = withItemsOnTopmost([own, { id: 'empty', items: [] }], [], ITEMS);
  expect(kept).toBe(own);
  expect(filled).toEqual({ id: 'empty', items: ITEMS });
});
