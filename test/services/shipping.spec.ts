import { approval, link } from '../harness/client.js';
import { Instance } from '../harness/instance.js';
import { signOffEvent } from '../harness/kafka.js';
import { until } from '../harness/wait.js';

let app, events, requester, stress, chief, quality, viewer;
beforeAll(async () => {
  app = await Instance.start();
  [events, requester, stress, chief, quality, viewer] = await Promise.all([
    app.externalKafka.follow('events'),
    app.user('requester', ['requester', 'integration']),
    app.user('stress'),
    app.user('chief'),
    app.user('quality', ['quality']),
    app.user('viewer', ['viewer']),
  ]);
});
afterAll(() => app?.close());

const reason = 'a reason';
const answer = (id, as = app.admin) => as.read(`/v1/items/status?id=${encodeURIComponent(id)}`);
const verdict = async (id, as) => {
  const { status, reasons } = await answer(id, as);
  return [status, ...reasons.map(({ code }) => code)].join(' ');
};
const eventOf = (type, matches) =>
  until(() => events.find((event) => event.type === `countersign.${type}` && matches(event)));

async function release(id) {
  await requester.create({ id: `release-${id}`, approvals: [approval('a', ['chief'], { items: [{ id }] })] });
  await chief.sign(`release-${id}`, 'a');
}

/** A PDM file with one approval of an item, by a partner who gives no sign-off date. */
const partnerFile = (id, status, day, withApprover = true) => `ISO-10303-21;
HEADER;FILE_DESCRIPTION((''),'2;1');FILE_NAME('','',(''),(''),'','','');FILE_SCHEMA(('PDM_SCHEMA'));ENDSEC;
DATA;
#1=APPLICATION_CONTEXT('');#2=PRODUCT_CONTEXT('',#1,'');#3=PRODUCT('${id}','','',(#2));#4=PRODUCT_DEFINITION_FORMATION('','',#3);
#5=APPROVAL_STATUS('${status}');#6=APPROVAL(#5,'release');#7=APPLIED_APPROVAL_ASSIGNMENT(#6,(#4));
#8=CALENDAR_DATE(2025,${day},3);#9=APPROVAL_DATE_TIME(#8,#6);
${withApprover ? "#10=ORGANIZATION('S','Supplier','');#11=APPROVAL_ROLE('approver');#12=APPROVAL_PERSON_ORGANIZATION(#10,#6,#11);" : ''}
ENDSEC;
END-ISO-10303-21;
`;

it('puts an item on hold until whoever placed the hold, or a quality user, lifts it', async () => {
  await release('H-1');
  const body = { item: { id: ' H-1 ' }, reason: 'A crack' };
  expect([
    (await viewer.post('/v1/holds', body)).status,
    (await stress.post('/v1/holds', { ...body, reason: ' ' })).status,
  ]).toEqual([403, 422]);
  const [placed, repeat] = [
    await stress.post('/v1/holds', body, { 'idempotency-key': 'k' }),
    await stress.post('/v1/holds', body, { 'idempotency-key': 'k' }),
  ];
  const { id } = placed.body;
  expect([placed.status, repeat.body.id, await verdict('H-1'), await verdict('h-1')]).toEqual([
    201,
    id,
    'not_yet_approved on_hold',
    'not_yet_approved no_approval similar_item',
  ]);
  expect((await viewer.read('/v1/holds?item=H-1')).items).toMatchObject([
    { id, state: 'active', by: { id: 'stress' }, mayLift: false },
  ]);
  expect((await requester.post(`/v1/holds/${id}/lift`, { reason })).body.code).toBe('forbidden');
  expect((await quality.post(`/v1/holds/${id}/lift`, { reason })).body).toMatchObject({
    state: 'lifted',
    lifted: { by: { id: 'quality' }, reason },
  });
  expect(await answer('H-1')).toMatchObject({
    status: 'approved',
    restsOn: [{ cycleId: 'release-H-1' }],
    warnings: [],
  });
  expect((await viewer.read('/v1/holds?item=H-1')).items).toEqual([]);
  await Promise.all(
    ['placed', 'lifted'].map((type) => eventOf(`hold.${type}`, ({ data }) => data.holdId === id)),
  );
  expect((await quality.post('/v1/holds/none/lift', { reason })).status).toBe(404);
});

it("turns a cancelled rejection into a hold in the rejecter's name at once, and hides a restricted one", async () => {
  await release('H-2');
  await requester.create({
    id: 'second',
    restricted: true,
    approvals: [approval('a', ['stress'], { items: [{ id: 'H-2' }] })],
  });
  await stress.sign('second', 'a', { decision: 'reject', comment: 'Cracked at the lug' });
  expect((await requester.post('/v1/cycles/second/cancel', { reason })).body.status).toBe('withdrawn');
  expect([await verdict('H-2'), await verdict('H-2', viewer)]).toEqual([
    'not_yet_approved on_hold',
    'not_yet_approved restricted',
  ]);
  expect((await viewer.read('/v1/holds?item=H-2')).items).toEqual([]);
  const [hold] = (await stress.read('/v1/holds?item=H-2')).items;
  expect(hold).toMatchObject({
    cause: 'withdrawn_rejection',
    by: { id: 'stress' },
    cycleId: 'second',
    mayLift: true,
  });
  await eventOf('hold.placed', ({ data }) => data.holdId === hold.id);
  expect((await requester.read('/v1/cycles/second/history')).items.at(-1).type).toBe(
    'countersign.cycle.cancelled',
  );
  expect([
    (await requester.post(`/v1/holds/${hold.id}/lift`, { reason })).status,
    (await stress.post(`/v1/holds/${hold.id}/lift`, { reason })).status,
  ]).toEqual([403, 200]);
  expect(await verdict('H-2')).toBe('approved');
});

it("counts a file's approval with no approver once a quality user accepts it", async () => {
  const [{ id }] = (await app.admin.import(partnerFile('F-1', 'approved', 1, false))).cycles;
  expect([
    await verdict('F-1'),
    (await requester.post(`/v1/cycles/${id}/accept`, { reason })).status,
  ]).toEqual(['not_yet_approved not_accepted', 403]);
  expect((await quality.post(`/v1/cycles/${id}/accept`, { reason })).body.accepted).toMatchObject({
    by: { id: 'quality' },
    reason,
  });
  expect(await verdict('F-1')).toBe('approved');
});

it("goes by a partner's later withdrawal, and shows the earlier cycle as superseded", async () => {
  const [earlier] = (await requester.import(partnerFile('F-2', 'approved', 1))).cycles;
  expect(await answer('F-2')).toMatchObject({ status: 'approved', warnings: [{ code: 'not_signed_here' }] });
  const [later] = (await requester.import(partnerFile('F-2', 'withdrawn', 20))).cycles;
  expect((await answer('F-2')).status).toBe('withdrawn');
  expect(await viewer.read(`/v1/cycles/${earlier.id}`)).toMatchObject({
    status: 'approved',
    superseded: true,
    supersededBy: [later.id],
  });
  await quality.import(partnerFile('F-3', 'approved', 1));
  expect(await answer('F-3')).toMatchObject({ status: 'approved', warnings: [] });
});

it('lets only a quality user remove the last open approver under separation of duties, with a reason', async () => {
  await requester.create({
    id: 'apart',
    separationOfDuties: true,
    approvals: [approval('a', ['chief', 'stress'])],
  });
  await chief.sign('apart', 'a');
  const remove = async (as, body) =>
    (await as.call('DELETE', '/v1/cycles/apart/approvals/a/approvers/stress', body)).body;
  expect((await requester.sign('apart', 'a', { approver: 'stress' })).body.code).toBe('separation_of_duties');
  expect([
    (await remove(requester)).code,
    (await remove(quality)).code,
    (await remove(quality, { reason })).status,
  ]).toEqual(['separation_of_duties', 'reason_required', 'approved']);
});

it('signs a step by the item of its parent, and refuses a sign-off for another item or a deactivated user', async () => {
  await app.user('gone');
  await app.admin.callOrThrow('PATCH', '/v1/users/gone', { active: false });
  const steps = [approval('stress', ['stress'], { purpose: 'Stress' }), approval('gone', ['gone'])];
  await requester.create({
    id: 'by-item',
    approvals: [approval('all', [], { items: [{ id: 'K-1' }] }), ...steps],
    relationships: steps.map(({ id }) => link('decomposition', 'all', id)),
  });
  const sent = [
    { cycleId: 'by-item', approvalId: 'stress', approver: 'stress', item: { id: 'K-2' } },
    { cycleId: 'by-item', approvalId: 'gone', approver: 'gone' },
    { item: { id: 'K-1' }, purpose: 'Stress', approver: 'stress' },
  ];
  const outcomes = [];
  for (const [at, data] of sent.entries()) {
    await app.externalKafka.publish('sign-offs', signOffEvent(data, { id: `by-item-${at}` }));
    const event = await until(() => events.find(({ causationid }) => causationid === `by-item-${at}`));
    outcomes.push(event.data.code ?? event.type);
  }
  expect(outcomes).toEqual(['approval_mismatch', 'inactive_approver', 'countersign.sign-off.recorded']);
});

it('publishes the lost coverage of a concession that rests on one which is withdrawn', async () => {
  for (const id of ['base', 'upper'])
    await requester.create({
      id,
      approvals: [approval('c', ['chief'], { items: [{ id }], concession: {} })],
    });
  await chief.sign('base', 'c');
  const { body } = await chief.sign('upper', 'c', { concession: { cycleId: 'base', approvalId: 'c' } });
  expect(body.approvals[0]).toMatchObject({
    status: 'approved_with_concession',
    concession: { coverage: 'covered' },
  });
  await requester.post('/v1/cycles/base/cancel', { reason });
  await eventOf(
    'concession.coverage-changed',
    ({ data }) => data.cycleId === 'upper' && data.coverage === 'not_covered',
  );
  expect((await viewer.read('/v1/cycles/upper')).approvals[0].concession.coverage).toBe('not_covered');
});

it('takes a subclass of Concession for a concession, and a period alone for none', async () => {
  await app.admin.callOrThrow('POST', '/v1/classes', { id: 'Permit', parent: 'Concession' });
  const { approvals } = await requester.create({
    approvals: [
      approval('a', ['chief'], { classifications: ['Permit'] }),
      approval('b', ['chief'], { effectivity: { from: '2020-01-01' } }),
    ],
  });
  expect(approvals).toMatchObject([
    { kind: 'concession' },
    { kind: 'approval', effectivity: { from: '2020-01-01', to: null } },
  ]);
});

it('leaves histories that verify', async () => expect((await app.admin.read('/v1/audit')).items).toEqual([]));
