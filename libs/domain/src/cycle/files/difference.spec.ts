import { DEFAULT_CYCLE_LIMITS, differenceOf, PLAIN_TERMS, returnedIn } from '../../index.js';
import { approval, given, ITEM, children, REQUESTER, stated } from '../scenario.fixture.js';

const CIRCUMSTANCES = { actor: REQUESTER, now: '2026-04-01T00:00:00Z', limits: DEFAULT_CYCLE_LIMITS };
const OTHER = { ...ITEM, version: 'B' };
const { cycle } = given([approval('top', [], { items: [ITEM] }), approval('step')], children('top', 'step'));
const signedStep = stated('step', 'approved', { step: '2026-03-04' });

function signOffsIn(returned, here = cycle) {
  return differenceOf(here, returned, CIRCUMSTANCES).signOffs.map(({ approvalId }) => approvalId);
}

const under = (whole, item) =>
  returnedIn({
    approvals: [approval(whole, [], { items: [item] }), signedStep],
    relationships: children(whole, 'step'),
  });

it.each([
  [{ source: { statusText: 'declined' }, status: 'not_yet_approved' }, /the status 'declined'/],
  [{ status: 'withdrawn' }, /the status 'withdrawn'/],
])('takes no sign-off date for an approval where the status says otherwise (%#)', (said, told) => {
  const step = { ...signedStep, stated: { ...signedStep.stated, ...said } };
  const returned = returnedIn({
    approvals: [approval('top', [], { items: [ITEM] }), step],
    relationships: children('top', 'step'),
  });
  expect(differenceOf(cycle, returned, CIRCUMSTANCES)).toMatchObject({
    signOffs: [],
    others: expect.arrayContaining([expect.stringMatching(told)]),
  });
});

it.each([
  [{}, ['step']],
  [{ quantity: 1 }, []],
  [{ restrictedItems: [OTHER] }, []],
  [{ justifications: [{ evidence: [{ kind: 'value', subject: ITEM, property: 'Bore', value: 2.1 }] }] }, []],
])("takes the signature on a concession's child only under the same terms (%#)", (changes, taken) => {
  const whole = (more) =>
    approval('top', [], { kind: 'concession', items: [ITEM], concession: { ...PLAIN_TERMS, ...more } });
  const returned = returnedIn({
    approvals: [whole(changes), signedStep],
    relationships: children('top', 'step'),
  });
  expect(signOffsIn(returned, given([whole(), approval('step')], children('top', 'step')).cycle)).toEqual(
    taken,
  );
});

describe('the signature on a child that names no items', () => {
  it('is taken if its parent names the same items in the file', () => {
    expect(signOffsIn(under('top', ITEM))).toEqual(['step']);
  });

  it.each([
    ['its whole names another item there', under('top', OTHER)],
    ['it is part of another whole there', under('new', OTHER)],
    ['it stands alone there', returnedIn({ approvals: [signedStep], relationships: [] })],
  ])('is not taken if %s', (_, returned) => expect(signOffsIn(returned)).toEqual([]));

  it('is taken whatever the order of its parents in the file', () => {
    const wholes = [approval('one', [], { items: [ITEM] }), approval('two', [], { items: [OTHER] })];
    const links = [...children('one', 'step'), ...children('two', 'step')];
    const returned = returnedIn({ approvals: [...wholes, signedStep], relationships: links.toReversed() });
    expect(signOffsIn(returned, given([...wholes, approval('step')], links).cycle)).toEqual(['step']);
  });

  it('is judged by the rest of the file if no scope was recorded', () => {
    const unrecorded = ({ started, approvals }) => ({
      started,
      approvals: approvals.map(({ scope, ...rest }) => rest),
    });
    expect([ITEM, OTHER].map((item) => signOffsIn(unrecorded(under('top', item))))).toEqual([['step'], []]);
  });
});
