import { createHash } from 'node:crypto';
import { ROOT } from '../harness/cli.js';
import { approval } from '../harness/client.js';
import { Instance } from '../harness/instance.js';
import { cloudEvent } from '../harness/kafka.js';
import { until } from '../harness/wait.js';

let app, events, chief;
beforeAll(async () => {
  app = await Instance.start();
  [events, chief] = await Promise.all([app.externalKafka.follow('events'), app.user('chief')]);
});
afterAll(() => app?.close());

const actual = (value, unit, more) => ({ form: 'numeric', role: 'actual', value, unit, ...more });
const eventOf = (type, matches) =>
  until(() => events.find((event) => event.type === `countersign.${type}` && matches(event)));

async function grant(id, concession) {
  await app.admin.create({ id, approvals: [approval('c', ['chief'], { items: [{ id }], concession })] });
  await chief.sign(id, 'c');
}

it('lets a bracket with too wide a hole fly while its aircraft stays cool, until a reading ends the coverage', async () => {
  const [bracket, aircraft] = [{ id: 'BR-9-0042', type: 'product_as_realized' }, { id: 'AC-7' }];
  const status = () => app.admin.read(`/v1/items/status?id=${bracket.id}`);
  const temperature = (value, unit) =>
    cloudEvent('reading.submitted', {
      subject: aircraft,
      property: 'Operating temperature',
      values: [actual(value, unit)],
    });
  await app.admin.create({ id: 'accept', approvals: [approval('a', ['chief'], { items: [bracket] })] });
  await chief.sign('accept', 'a');

  const values = [
    { form: 'tolerance', role: 'required', value: 6, lower: 0, upper: 0.03, unit: 'mm' },
    actual(6.09, 'mm'),
  ];
  const hole = await app.admin.callOrThrow('POST', '/v1/properties', {
    subject: bracket,
    property: 'Hole_diameter',
    values,
  });
  expect((await eventOf('property.conformance-changed', ({ key }) => key === hole.id)).data).toMatchObject({
    conformance: 'nonconforming',
    subject: bracket,
  });
  expect(await status()).toMatchObject({ status: 'not_yet_approved', reasons: [{ code: 'nonconforming' }] });

  const conditions = [
    { subject: aircraft, property: 'Operating_temperature', operator: '<', value: 35, unit: '°C' },
  ];
  const drafted = await app.admin.callOrThrow('POST', `/v1/properties/${hole.id}/concessions`, {
    approvers: [{ party: { id: 'chief' } }],
    concession: { conditions, restrictedItems: [aircraft] },
  });
  expect(drafted.approvals[0].concession.justifications[0].evidence).toMatchObject([
    { kind: 'value', property: 'Hole_diameter', value: 6.09, unit: 'mm' },
  ]);
  await chief.sign(drafted.id, 'concession');
  expect((await app.admin.read(`/v1/items/coverage?id=${bracket.id}`)).coverage).toBe('needs_review');
  expect((await status()).status).toBe('not_yet_approved');

  await app.externalKafka.publish('readings', temperature(21, 'Cel'));
  await eventOf(
    'concession.coverage-changed',
    ({ data }) => data.cycleId === drafted.id && data.coverage === 'covered',
  );
  expect(await status()).toMatchObject({
    status: 'approved_with_concession',
    reasons: [],
    nonconformities: [{ propertyId: hole.id, coverage: 'covered' }],
  });

  const hot = temperature(95, '[degF]');
  await app.externalKafka.publish('readings', hot, hot);
  expect(
    (await eventOf('concession.coverage-changed', ({ causationid }) => causationid === hot.id)).data,
  ).toMatchObject({ coverage: 'not_covered', previousCoverage: 'covered' });
  expect(await app.cli(['status', '--item', bracket.id, '--require', 'positive'])).toMatchObject({
    code: 1,
    stdout: expect.stringContaining('which is not so (last read: 95 °F)'),
  });
  expect(await app.cli(['coverage', aircraft.id, '--require'])).toMatchObject({
    code: 1,
    stdout: expect.stringContaining('not covered'),
  });
  const { items } = await app.admin.read(`/v1/cycles/${drafted.id}/history`);
  const recorded = items
    .flatMap((entry) => entry.events)
    .filter(({ type, data }) => type.endsWith('condition-evaluated') && data.inputs.length > 0);
  expect(recorded.map(({ data }) => [data.inputs[0].value, data.result])).toEqual([
    [21, true],
    [95, false],
  ]);

  await app.admin.create({ id: 'fly', approvals: [approval('a', ['chief'], { items: [aircraft] })] });
  await chief.sign('fly', 'a');
  await app.externalKafka.publish('readings', temperature(20, 'Cel'));
  const mayFly = () => app.admin.read(`/v1/items/status?id=${aircraft.id}`);
  await until(async () => (await mayFly()).status === 'approved');
  await app.admin.callOrThrow('POST', `/v1/cycles/${drafted.id}/approvals/concession/withdraw`);
  expect(await mayFly()).toMatchObject({
    status: 'not_yet_approved',
    reasons: [{ code: 'concession_not_granted' }],
  });
});

it('neither covers nor lets anyone use a concession once one that it rests on no longer holds', async () => {
  const oven = { subject: { id: 'OVEN' }, property: 'Temperature' };
  const read = (value) =>
    app.admin.callOrThrow('POST', '/v1/properties', { ...oven, values: [actual(value, 'Cel')] });
  await grant('base', { conditions: [{ ...oven, operator: '<', value: 100, unit: 'Cel' }] });
  for (const [id, cycleId] of [
    ['middle', 'base'],
    ['top', 'middle'],
  ]) {
    await app.admin.create({
      id,
      approvals: [approval('c', ['chief'], { items: [{ id }], concession: {} })],
    });
    await chief.callOrThrow('POST', `/v1/cycles/${id}/approvals/c/sign-offs`, {
      decision: 'approve_with_concession',
      concession: { cycleId, approvalId: 'c' },
    });
  }
  const at = async (temperature) => {
    await read(temperature);
    const { status, body } = await app.admin.post('/v1/cycles/top/approvals/c/uses', { quantity: 1 });
    return [(await app.admin.read('/v1/items/coverage?id=top')).coverage, status < 300 ? 'used' : body.code];
  };
  expect(await at(90)).toEqual(['covered', 'used']);
  expect(await at(110)).toEqual(['not_covered', 'not_covered']);
});

it('publishes an expiry when it happens', async () => {
  const to = new Date(Date.now() + 4000).toISOString();
  await grant('brief', { effectivity: { from: '2026-01-01', to } });
  const expired = await eventOf('concession.expired', ({ key }) => key === 'brief');
  expect(Date.parse(expired.time)).toBeGreaterThan(Date.parse(to));
  expect((await app.admin.read('/v1/items/coverage?id=brief')).reasons).toMatchObject([
    { code: 'concession_expired' },
  ]);
  expect((await app.admin.read('/v1/items/coverage?id=brief&at=2026-02-01')).coverage).toBe('covered');
});

it('is never overdrawn, however many draw at once', async () => {
  await grant('five', { quantity: 5 });
  const answers = await Promise.all(
    Array.from({ length: 12 }, () => app.admin.post('/v1/cycles/five/approvals/c/uses')),
  );
  expect(answers.map(({ body }) => body.code ?? 'drawn').sort()).toEqual([
    ...Array(5).fill('drawn'),
    ...Array(7).fill('quantity_exhausted'),
  ]);
});

it('keeps an uploaded document by its hash, and starts a new round when the terms change', async () => {
  const document = await app.admin.callOrThrow(
    'POST',
    `/v1/documents?name=${encodeURIComponent('a"\r\nb.html')}`,
    '<script>1</script>',
  );
  expect(document.sha256).toBe(createHash('sha256').update('<script>1</script>').digest('hex'));
  const { body, headers } = await chief.get(`/v1/documents/${document.sha256}`);
  expect([body, headers.get('content-type'), headers.get('content-disposition')]).toEqual([
    '<script>1</script>',
    'application/octet-stream',
    expect.stringMatching(/^attachment; filename="a___b.html"/),
  ]);
  const disguised = await app.admin.callOrThrow(
    'POST',
    `/v1/documents?name=${encodeURIComponent('report\u202efdp.exe')}`,
    'MZ',
  );
  expect((await chief.get(`/v1/documents/${disguised.sha256}`)).headers.get('content-disposition')).toBe(
    `attachment; filename="report_fdp.exe"; filename*=UTF-8''report_fdp.exe`,
  );
  await grant('amended', { conditions: [{ text: 'A placard is fitted' }] });
  expect((await app.cli(['concession', 'evaluate', 'amended', 'c', '0', 'true'], chief)).stdout).toContain(
    'condition 0: A placard is fitted (true)',
  );
  const { approvals } = await app.admin.callOrThrow('POST', '/v1/cycles/amended/approvals/c/amend', {
    concession: { documents: [document] },
  });
  expect(approvals[0]).toMatchObject({
    round: 2,
    status: 'not_yet_approved',
    concession: { documents: [{ ...document, role: 'Documented_concession' }], grantedAt: null },
  });
});

it('checks a class against its place, and takes those that an admin adds', async () => {
  const codeFor = async (name) =>
    (await app.admin.post('/v1/cycles', { approvals: [approval('c', [], { concession: { class: name } })] }))
      .body.code;
  expect([await codeFor('Approved'), await codeFor('urn:acme:rdl:Waiver')]).toEqual([
    'wrong_class',
    'unknown_class',
  ]);
  expect(
    (await app.admin.post('/v1/classes', { id: 'urn:acme:rdl:Waiver', parent: 'Concession' })).body.code,
  ).toBe('unknown_library');
  await app.admin.callOrThrow('POST', '/v1/libraries', { id: 'urn:acme:rdl' });
  await app.admin.callOrThrow('POST', '/v1/classes', { id: 'urn:acme:rdl:Waiver', parent: 'Concession' });
  expect(
    (await app.admin.post('/v1/classes', { id: 'urn:acme:rdl:Waiver', parent: 'Approved' })).body.code,
  ).toBe('class_exists');
  expect(await codeFor('urn:acme:rdl:Waiver')).toBeUndefined();
});

describe('a value', () => {
  const body = (value) => `{"subject":{"id":"BAD"},"property":"Bore","values":[${value}]}`;
  const BAD = [
    ['{"form":"numeric","value":1,"unit":"furlong"}', 'unknown_unit', /'furlong'/],
    ['{"form":"range","lower":2,"upper":1}', 'invalid_range', /upside down/],
    ['{"form":"numeric","value":1e999}', 'invalid_request', /finite/],
    ['{"form":"numeric","value":1,"role":"Concession"}', 'wrong_class', /Concession/],
  ];

  it('that is unusable is refused with its reason, over HTTP and on Kafka', async () => {
    const deadLetters = await app.externalKafka.follow('dead-letters');
    for (const [value, code, reason] of BAD) {
      expect(await app.admin.post('/v1/properties', body(value))).toMatchObject({
        status: 422,
        body: { code, detail: expect.stringMatching(reason) },
      });
      await app.externalKafka.publish('readings', {
        value: JSON.stringify(cloudEvent('reading.submitted', 0)).replace(
          '"data":0',
          `"data":${body(value)}`,
        ),
      });
      await until(() => deadLetters.find(({ data }) => reason.test(data.reason)));
    }
    expect((await app.admin.read('/v1/properties?subject=BAD')).items).toEqual([]);
  });

  it('is one of many that can be paged by time, while the property shows the latest and those that decide', async () => {
    const minute = (n) => new Date(Date.UTC(2026, 0, 1, 0, n)).toISOString();
    const values = [
      ...Array.from({ length: 250 }, (_, n) => actual(250 - n, 'h', { createdAt: minute(250 - n) })),
      { form: 'limit', role: 'required', qualifier: 'maximum', value: 10, unit: 'd', createdAt: minute(0) },
    ];
    const property = await app.admin.callOrThrow('POST', '/v1/properties', {
      subject: { id: 'CURE', type: 'activity' },
      property: 'Duration',
      values,
    });
    expect([
      property.valueCount,
      property.values.length,
      property.values[0].form,
      property.values.at(-1).value,
      property.conformance,
    ]).toEqual([251, 101, 'limit', 250, 'nonconforming']);
    const first = await chief.read(
      `/v1/properties/${property.id}/values?from=${minute(5)}&to=${minute(7)}&limit=2`,
    );
    const second = await chief.read(
      `/v1/properties/${property.id}/values?from=${minute(5)}&to=${minute(7)}&cursor=${first.next}`,
    );
    expect([...first.items, ...second.items].map(({ value }) => value)).toEqual([5, 6, 7]);
  });

  it('comes from CSV, once however often the file is imported', async () => {
    for (const run of [1, 2])
      expect([run, (await app.cli(['properties', 'import', `${ROOT}examples/inspection.csv`])).code]).toEqual(
        [run, 0],
      );
    expect(
      (await app.admin.read('/v1/properties?subject=HG-200-0019')).items.map(
        ({ valueCount, conformance }) => [valueCount, conformance],
      ),
    ).toEqual(Array(2).fill([2, 'conforming']));
    expect((await app.cli(['properties', 'HG-200-0020'])).stdout).toMatch(
      /12 \+0.05\/\+0 mm +0.4751 in +✘ nonconforming/,
    );
  });
});
