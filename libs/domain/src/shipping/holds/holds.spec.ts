import {
  approval,
  children,
  ITEM,
  overrules,
  party,
  REQUESTER,
  sequence,
} from '../../cycle/scenario.fixture.js';
import { Factory, QUALITY, released, user } from '../factory.fixture.js';

const naming = (id, more = {}, approvers = [id]) => approval(id, approvers, { items: [ITEM], ...more });

const rejectedAfterRelease = () =>
  released()
    .start('c', [naming('stress', { purpose: 'Stress' })])
    .reject('c/stress', { comment: 'Cracked at the lug' });

it('stops an item until whoever placed the hold, or a quality user, lifts it', () => {
  for (const lifter of [user('stress'), QUALITY]) {
    const factory = released().hold('h', user('stress'));
    const [hold] = factory.activeHolds();
    expect([factory.lift(hold, REQUESTER).refusal, factory.verdict()]).toEqual([
      'forbidden',
      'not_yet_approved on_hold',
    ]);
    expect([factory.lift(hold, lifter).verdict(), factory.lift(hold, lifter).refusal]).toEqual([
      'approved',
      'already_lifted',
    ]);
  }
});

it('holds every version with a hold that names none, and only its own otherwise', () => {
  expect(
    [null, 'B'].map((version) =>
      released()
        .hold('h', QUALITY, { ...ITEM, version })
        .verdict(),
    ),
  ).toEqual(['not_yet_approved on_hold', 'approved']);
});

it('approves neither the cycle nor the item when the rejected step is withdrawn', () => {
  const factory = new Factory()
    .start('c', [naming('stress'), naming('quality')])
    .approve('c/stress')
    .reject('c/quality')
    .do('withdraw', 'c/quality');
  expect([factory.cycles.get('c').status, factory.verdict()]).toEqual([
    'not_yet_approved',
    'not_yet_approved on_hold',
  ]);
});

describe.each([
  ['withdraws', (factory) => factory.do('withdraw', 'c/stress')],
  ['cancels', (factory) => factory.do('cancel', 'c')],
  ['reopens and then withdraws', (factory) => factory.do('reopen', 'c/stress').do('withdraw', 'c/stress')],
])('when the requester %s a rejection', (_, takeBack) => {
  it("there is a hold in the rejecter's name, which only they or a quality user can lift", () => {
    const factory = takeBack(rejectedAfterRelease());
    const [hold] = factory.activeHolds();
    expect(factory.outcome.events).toContainEqual({
      type: 'hold.placed',
      data: expect.objectContaining({ holdId: hold.id, by: 'stress' }),
    });
    expect(hold.reason).toContain('Cracked at the lug');
    expect([factory.lift(hold, REQUESTER).verdict(), factory.lift(hold, user('stress')).verdict()]).toEqual([
      'not_yet_approved on_hold',
      'approved',
    ]);
  });

  it('the hold is over once the rejecter approves the item for the same purpose', () => {
    const after = (purpose, approver) =>
      takeBack(rejectedAfterRelease())
        .start('d', [naming(approver, { purpose })])
        .approve(`d/${approver}`)
        .verdict();
    expect([after('stress', 'stress'), after('Paint', 'stress'), after('Stress', 'friend')]).toEqual([
      'approved',
      'not_yet_approved on_hold',
      'not_yet_approved on_hold',
    ]);
  });
});

it('keeps a rejection by a later step when the requester withdraws the step that names the item', () => {
  const factory = released()
    .start('c', [naming('design'), approval('stress')], [sequence('design', 'stress')])
    .approve('c/design')
    .reject('c/stress');
  expect(factory.do('withdraw', 'c/design').verdict()).toBe('not_yet_approved on_hold');
});

it('lets a requester take back a question that no one has said no to', () => {
  const asked = () =>
    released()
      .start('c', [naming('all', {}, []), approval('a'), approval('b')], [children('all', 'a', 'b')])
      .approve('c/a');
  expect(
    [asked(), asked().do('cancel', 'c'), asked().do('withdraw', 'c/all')].map((one) => one.verdict()),
  ).toEqual(['not_yet_approved waiting', 'approved', 'approved']);
  expect(
    new Factory()
      .start('c', [naming('a')])
      .do('cancel', 'c')
      .verdict(),
  ).toBe('withdrawn withdrawn');
});

it('leaves no hold for a rejection that was outvoted, or that its approver has taken back', () => {
  const outvoted = released()
    .start('c', [naming('r', { quorum: 1 }, ['a', 'r'])])
    .reject('c/r', { parties: ['a'] })
    .approve('c/r');
  const resigned = rejectedAfterRelease().do('reopen', 'c/stress').approve('c/stress');
  expect([outvoted, resigned].map((one) => one.do('cancel', 'c').verdict())).toEqual([
    'approved',
    'approved',
  ]);
});

describe('a rejection whose approver approves in another cycle', () => {
  const rejected = () =>
    new Factory()
      .start(
        'c',
        [naming('all', {}, []), approval('stress'), approval('paint')],
        [children('all', 'stress', 'paint')],
      )
      .reject('c/stress');
  it('is over, with the rest of its request', () =>
    expect(
      rejected()
        .start('d', [naming('stress')])
        .approve('d/stress')
        .verdict(),
    ).toBe('approved'));

  it('stands if that approval was made or sent before it, or is withdrawn', () => {
    expect(
      rejected()
        .start('d', [naming('stress')])
        .sign('d/stress', 'approve', { signedAt: '2026-01-01' })
        .accepted()
        .answer().status,
    ).toBe('rejected');
    expect(
      rejected()
        .start('d', [naming('stress')])
        .approve('d/stress')
        .do('cancel', 'd')
        .answer().status,
    ).toBe('rejected');
    const postdated = new Factory()
      .start('d', [naming('stress')])
      .sign('d/stress', 'approve', { signedAt: '2026-06-01T20:00:00Z' })
      .accepted();
    expect(
      postdated
        .start('c', [naming('stress')])
        .reject('c/stress')
        .answer().status,
    ).toBe('rejected');
  });
});

it('stays rejected when an approver is added to reach the quorum, until it is reopened', () => {
  const factory = new Factory()
    .start('c', [naming('r', { quorum: 1 })])
    .reject('c/r')
    .extend('c', { approvers: [{ approvalId: 'r', party: party('friend') }] })
    .accepted();
  expect([factory.sign('c/r', 'approve', { parties: ['friend'] }).refusal, factory.verdict()]).toEqual([
    'approval_closed',
    'rejected rejected',
  ]);
  expect(
    factory
      .do('reopen', 'c/r')
      .sign('c/r', 'approve', { parties: ['friend'] })
      .verdict(),
  ).toBe('approved');
});

it('refuses to remove the rejecter as the last approver of a new round', () => {
  const factory = new Factory()
    .start('c', [naming('r', {}, ['r', 'stress'])])
    .reject('c/r', { parties: ['stress'] })
    .do('reopen', 'c/r')
    .approve('c/r');
  expect(factory.do('remove-approver', 'c/r', { partyId: 'stress' }).refusal).toBe('forbidden');
});

describe('under separation of duties', () => {
  const oneOpen = () =>
    new Factory()
      .start('c', [naming('r', {}, ['r', 'last'])], [], { separationOfDuties: true })
      .approve('c/r');
  it('only a quality user removes the last open approver, with a reason', () => {
    const remove = (actor, reason) =>
      oneOpen().do('remove-approver', 'c/r', { partyId: 'last', reason }, actor);
    expect([
      remove(REQUESTER, 'away').refusal,
      remove(QUALITY, ' ').refusal,
      remove(QUALITY, 'away').verdict(),
    ]).toEqual(['separation_of_duties', 'reason_required', 'approved']);
  });

  it('the requester cannot withdraw the last open step, overrule it, or make it a veto', () => {
    const cycle = () =>
      new Factory().start('c', [naming('a'), naming('b')], [], { separationOfDuties: true }).approve('c/a');
    const tries = [
      cycle().do('withdraw', 'c/b'),
      ...[overrules('a', 'b'), overrules('b', 'a')].map((relationships) =>
        cycle().extend('c', { relationships }),
      ),
    ];
    expect(tries.map(({ refusal }) => refusal)).toEqual(Array(3).fill('separation_of_duties'));
  });
});

it("does not let an overruler's old signature revive what was withdrawn", () => {
  const factory = new Factory()
    .start('c', [naming('r'), approval('chief')], [overrules('chief', 'r')])
    .approve('c/chief')
    .do('withdraw', 'c/r');
  expect([
    factory.do('reopen', 'c/r').refusal,
    factory.do('reopen', 'c/chief').do('reopen', 'c/r').refusal,
  ]).toEqual(['already_signed', undefined]);
});

it('leaves a hold when the requester replaces the rejecter in a new round, and none when a quality user does', () => {
  const replacedBy = (actor) =>
    rejectedAfterRelease()
      .do('reopen', 'c/stress')
      .do('reassign', 'c/stress', { partyId: 'stress', to: party('friend') }, actor);
  expect(replacedBy(REQUESTER).outcome.events.map(({ type }) => type)).toContain('hold.placed');
  const [bypassed, replaced] = [REQUESTER, QUALITY].map((actor) =>
    replacedBy(actor).sign('c/stress', 'approve', { parties: ['friend'] }),
  );
  expect([bypassed.verdict(), replaced.verdict()]).toEqual(['not_yet_approved on_hold', 'approved']);
  expect(bypassed.do('cancel', 'c').verdict()).toBe('not_yet_approved on_hold');
  expect(bypassed.lift(bypassed.activeHolds()[0], user('stress')).verdict()).toBe('approved');
});

it('does not let the requester sign an appeal against a rejection', () => {
  const appeal = {
    approvals: [approval('appeal', ['requester'])],
    relationships: overrules('appeal', 'stress'),
  };
  expect(
    rejectedAfterRelease()
      .extend('c', appeal)
      .sign('c/appeal', 'approve', { parties: ['requester'] }, REQUESTER).refusal,
  ).toBe('separation_of_duties');
});

it("does not take the approval of a document, or of another step with no purpose, for the rejecter's later approval", () => {
  const document = naming('stress', { purpose: 'Stress', items: [{ ...ITEM, type: 'document_version' }] });
  expect(rejectedAfterRelease().start('d', [document]).approve('d/stress').answer().status).toBe('rejected');
  const twoSteps = new Factory()
    .start('c', [naming('fatigue', {}, ['s']), naming('paint', {}, ['s'])])
    .reject('c/fatigue', { parties: ['s'] });
  expect(
    twoSteps
      .sign('c/paint', 'approve', { parties: ['s'] })
      .accepted()
      .answer().status,
  ).toBe('rejected');
});
