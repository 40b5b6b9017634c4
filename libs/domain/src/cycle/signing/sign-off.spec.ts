import { PLAIN_TERMS } from '../../index.js';
import { Factory, user } from '../../shipping/factory.fixture.js';
import { approval, children, ITEM, REQUESTER } from '../scenario.fixture.js';

const OTHER = { ...ITEM, id: 'Q' };
const naming = (id, more = {}, approvers = [id]) => approval(id, approvers, { items: [ITEM], ...more });

describe('the date of a sign-off', () => {
  const reopened = () =>
    new Factory()
      .start('c', [naming('r')])
      .reject('c/r')
      .do('reopen', 'c/r');
  it.each([
    [{ signedAt: '2026-06-01T00:02:30Z' }, 'stale_round'],
    [{ signedAt: '2026-06-01' }, 'stale_round'],
    [{ signedAt: '2026-06-01', round: 2 }, undefined],
    [{ signedAt: '2026-06-01T00:03:00Z' }, undefined],
    [{ signedAt: '2026-06-02T00:03:00Z' }, undefined],
    [{ signedAt: '2026-06-02T00:05:00Z' }, 'future_date'],
  ])('%j after a reopening gives %s', (fields, code) =>
    expect(reopened().sign('c/r', 'approve', fields).refusal).toBe(code),
  );

  it('may be early in round 1, and not before an amendment', () => {
    const factory = new Factory()
      .start('c', [naming('r', { kind: 'concession' })])
      .sign('c/r', 'approve', { signedAt: '2020-01-01' })
      .accepted();
    expect(
      factory.do('amend', 'c/r', { terms: PLAIN_TERMS }).sign('c/r', 'approve', { signedAt: '2020-01-01' })
        .refusal,
    ).toBe('stale_round');
  });
});

const template = (factory, id) =>
  factory.start(
    id,
    [
      naming('all', {}, []),
      approval('stress', ['stress'], { purpose: 'Stress' }),
      approval('paint', ['paint'], { purpose: 'Paint' }),
    ],
    [children('all', 'stress', 'paint')],
  );

it.each([
  [{ item: OTHER }, 'approval_mismatch'],
  [{ item: { ...ITEM, version: 'B' } }, 'approval_mismatch'],
  [{ purpose: 'Paint' }, 'approval_mismatch'],
  [{ item: ITEM, purpose: 'stress ' }, undefined],
  [{ item: { id: 'P', version: null } }, undefined],
])('with the two ids and %j gives %s', (expected, code) =>
  expect(template(new Factory(), 'c').sign('c/stress', 'approve', { expected }).refusal).toBe(code),
);

describe('a sign-off by item', () => {
  it('finds a step that has the item only from its parent, by purpose or else by approver', () => {
    const factory = template(new Factory(), 'c');
    expect(
      [factory.select({ purpose: 'Stress' }, 'stress'), factory.select({}, 'paint')].map(
        ({ approvalId }) => approvalId,
      ),
    ).toEqual(['stress', 'paint']);
  });

  it('goes to the one live approval, and is refused between two', () => {
    const factory = template(
      template(template(new Factory(), 'closed').approve('closed/stress'), 'gone').do('cancel', 'gone'),
      'live',
    );
    expect(factory.select({ purpose: 'Stress' }, 'stress')).toEqual({
      cycleId: 'live',
      approvalId: 'stress',
    });
    expect(factory.select({ purpose: 'Paint' }, 'paint').code).toBe('ambiguous_approval');
  });
});

it('judges an approval that names a concession as one with that concession', () => {
  const factory = new Factory().start('w', [naming('w', { kind: 'concession' })]).start('c', [naming('r')]);
  const sign = () => factory.sign('c/r', 'approve', { concession: { cycleId: 'w', approvalId: 'w' } });
  expect(sign().refusal).toBe('concession_not_granted');
  factory.approve('w/w');
  expect(sign().verdict()).toBe('approved_with_concession');
});

it('takes no sign-off for a deactivated user', () => {
  const factory = Object.assign(new Factory(), { users: [{ id: 'r', active: false }] });
  expect(factory.start('c', [naming('r')]).sign('c/r').refusal).toBe('inactive_approver');
});

it('lets the requester pass no signatures on under separation of duties', () => {
  const relay = (separationOfDuties) =>
    new Factory()
      .start('c', [naming('r')], [], { separationOfDuties })
      .sign('c/r', 'approve', { relayed: true }, REQUESTER).refusal;
  expect([relay(true), relay(false)]).toEqual(['separation_of_duties', undefined]);
});

describe('a delegate', () => {
  const delegated = ['a', 'b'].map((id) => ({ party: id, from: { id, name: id } }));
  const signAs = (factory, parties) =>
    factory.sign('c/r', 'approve', { parties, delegated }, user('d')).refusal;

  it('who is an approver too signs once, in their own right', () => {
    const factory = new Factory().start('c', [naming('r', {}, ['a', 'd'])]);
    expect([['a'], ['d', 'a'], ['d', 'a'], ['a']].map((parties) => signAs(factory, parties))).toEqual([
      'separation_of_duties',
      undefined,
      'already_signed',
      'already_signed',
    ]);
    expect(factory.verdict()).toBe('not_yet_approved waiting');
  });

  it('of two approvers signs for one of them', () => {
    const factory = new Factory().start('c', [naming('r', {}, ['a', 'b'])]);
    expect([['a'], ['b']].map((parties) => signAs(factory, parties))).toEqual([undefined, 'already_signed']);
  });
});
