import { DEFAULT_CYCLE_LIMITS, differenceOf, returnedIn } from '../index.js';
import { approval, given, ITEM, parts, REQUESTER, stated } from './scenario.fixture.js';

const OTHER = { ...ITEM, version: 'B' };
const { cycle } = given([approval('top', [], { items: [ITEM] }), approval('step')], parts('top', 'step'));
const signedStep = stated('step', 'approved', { step: '2026-03-04' });

function signOffsIn(returned, here = cycle) {
  const circumstances = { actor: REQUESTER, now: '2026-04-01T00:00:00Z', limits: DEFAULT_CYCLE_LIMITS };
  return differenceOf(here, returned, circumstances).signOffs.map(({ approvalId }) => approvalId);
}

const under = (whole, item) =>
  returnedIn({
    approvals: [approval(whole, [], { items: [item] }), signedStep],
    relationships: parts(whole, 'step'),
  });

describe('the signature on a part that names no items', () => {
  it('is taken if its whole names the same items in the file', () => {
    expect(signOffsIn(under('top', ITEM))).toEqual(['step']);
  });

  it.each([
    ['its whole names another item there', under('top', OTHER)],
    ['it is part of another whole there', under('new', OTHER)],
    ['it stands alone there', returnedIn({ approvals: [signedStep], relationships: [] })],
  ])('is not taken if %s', (_, returned) => expect(signOffsIn(returned)).toEqual([]));

  it('is taken whatever the order of its wholes in the file', () => {
    const wholes = [approval('one', [], { items: [ITEM] }), approval('two', [], { items: [OTHER] })];
    const links = [...parts('one', 'step'), ...parts('two', 'step')];
    const returned = returnedIn({ approvals: [...wholes, signedStep], relationships: links.toReversed() });
    expect(signOffsIn(returned, given([...wholes, approval('step')], links).cycle)).toEqual(['step']);
  });

  it('goes by the rest of the file where the items in question were not recorded', () => {
    const unrecorded = ({ started, approvals }) => ({
      started,
      approvals: approvals.map(({ inQuestion, ...rest }) => rest),
    });
    expect([ITEM, OTHER].map((item) => signOffsIn(unrecorded(under('top', item))))).toEqual([['step'], []]);
  });
});
