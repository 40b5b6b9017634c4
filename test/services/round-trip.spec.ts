import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { exported, ORDINARY } from '../../libs/exchange/src/writing/samples.fixture.js';
import { approval, link } from '../harness/client.js';
import { Instance, scratchFolder } from '../harness/instance.js';
import { until } from '../harness/wait.js';

let app, requester;
beforeAll(async () => {
  app = await Instance.start();
  requester = await app.user('requester', ['requester']);
});
afterAll(() => app?.close());

/** Simulates a partner's system, which signs by giving an approver a sign-off date. */
function signedByPartner(text, ...parties) {
  const records = parties.map((party, n) => {
    const person = new RegExp(`(#\\d+)=PERSON\\('${party}'`).exec(text)[1];
    const approver = new RegExp(`(#\\d+)=APPROVAL_PERSON_ORGANIZATION\\(${person},`).exec(text)[1];
    return `#900${n}=APPLIED_DATE_ASSIGNMENT(#9100,#9101,(${approver}));\n`;
  });
  const path = join(scratchFolder(), 'returned.stp');
  writeFileSync(
    path,
    text.replace(
      'ENDSEC;\nEND',
      `#9100=CALENDAR_DATE(2026,4,3);\n#9101=DATE_ROLE('sign off');\n${records.join('')}ENDSEC;\nEND`,
    ),
  );
  return path;
}

const start = (id) =>
  requester.create({
    id,
    approvals: [
      approval('last', ['buyer'], { items: [{ id }] }),
      approval('first', ['supplier'], { items: [{ id }] }),
      approval('apart', ['ours']),
    ],
    relationships: [link('sequence', 'first', 'last')],
  });

it.each(['single', 'hierarchy'])(
  "merges a partner's sign-offs from the form %s into the cycle that they came from",
  async (form) => {
    await start(form);
    const path = signedByPartner(
      await requester.read(`/v1/cycles/${form}/export?format=pdm&form=${form}`),
      'buyer',
      'supplier',
    );
    const version = async () =>
      (await requester.read(`/v1/cycles?item=${form}`)).items.map((cycle) => cycle.version);

    expect((await app.cli(['import', path, '--dry-run'], requester)).stdout).toMatch(
      /first: supplier, approve, 2026-03-04 {2}would be recorded\n.*last: buyer.*would be recorded/,
    );
    expect((await app.cli(['import', path], requester)).stdout).toContain('Run this again with --merge');
    expect(
      await app.cli(['import', path, '--merge'], await app.user(`other-${form}`, ['requester'])),
    ).toMatchObject({ code: 1, stderr: expect.stringContaining('forbidden') });
    expect(await version()).toEqual([1]);

    for (const run of [1, 2])
      expect([run, (await app.cli(['import', path, '--merge'], requester)).code, await version()]).toEqual([
        run,
        0,
        [3],
      ]);
    expect((await requester.read(`/v1/cycles/${form}`)).approvals[0]).toMatchObject({
      status: 'approved',
      approvers: [{ channel: 'file', signedAt: '2026-03-04' }],
    });
  },
);

it('holds merged sign-offs to the usual rules', async () => {
  await start('strict');
  const text = await requester.read('/v1/cycles/strict/export?format=pdm');
  const merge = async (path) =>
    JSON.parse((await app.cli(['import', path, '--merge', '--json'], requester)).stdout).differences[0];
  expect((await merge(signedByPartner(text, 'buyer'))).signOffs).toMatchObject([
    { refusal: { code: 'blocked' } },
  ]);
  expect(
    await merge(signedByPartner(text.replace("PRODUCT('strict'", "PRODUCT('other'"), 'supplier')),
  ).toMatchObject({
    signOffs: [],
    others: expect.arrayContaining([expect.stringContaining('something else')]),
  });
  await requester.callOrThrow('POST', '/v1/cycles/strict/approvals/first/reopen');
  expect((await merge(signedByPartner(text, 'supplier'))).signOffs).toMatchObject([
    { refusal: { code: 'stale_round' } },
  ]);
});

describe('a returned file that says no', () => {
  const statusOf = (id) => requester.read(`/v1/items/status?id=${id}`);
  const holdsOn = async (id) => (await requester.read(`/v1/holds?item=${id}`)).items;
  const lift = (user, { id }) => user.post(`/v1/holds/${id}/lift`, { reason: 'Settled' });

  async function askPartners(id, parties) {
    await requester.create({ id, approvals: [approval('a', parties, { items: [{ id }] })] });
    return requester.read(`/v1/cycles/${id}/export?format=pdm`);
  }
  const disapprovedBy = (text, ...parties) =>
    readFileSync(signedByPartner(text.replaceAll('not yet approved', 'disapproved'), ...parties));

  it('holds the item at import, guesses no rejecter, and places the hold once', async () => {
    const imported = await requester.import(
      disapprovedBy(await askPartners('N-1', ['north', 'south']), 'north', 'south'),
    );
    expect(imported.findings.map(({ code }) => code)).toContain('holds_placed');
    expect((await statusOf('N-1')).reasons.map(({ code }) => code)).toContain('on_hold');

    const { items } = await requester.callOrThrow('POST', `/v1/imports/${imported.id}/merge`, {});
    const holds = await holdsOn('N-1');
    expect([items[0].signOffs, holds]).toMatchObject([
      [],
      [{ cause: 'returned_file', by: { id: '' }, state: 'active' }],
    ]);
    expect((await lift(requester, holds[0])).status).toBe(403);
    expect((await lift(await app.user('inspector', ['quality']), holds[0])).body.state).toBe('lifted');
  });

  it('lets the party that said no lift the hold', async () => {
    await requester.import(disapprovedBy(await askPartners('N-2', ['east']), 'east'));
    const [hold] = await holdsOn('N-2');
    expect((await lift(requester, hold)).status).toBe(403);
    expect((await lift(await app.user('east', ['approver']), hold)).body.state).toBe('lifted');
  });

  it("stops a released item on a partner's withdrawal", async () => {
    const first = await requester.import(
      readFileSync(signedByPartner(await askPartners('N-3', ['west']), 'west')),
    );
    await requester.callOrThrow('POST', `/v1/imports/${first.id}/merge`, {});
    expect((await statusOf('N-3')).status).toBe('approved');
    const text = await requester.read('/v1/cycles/N-3/export?format=pdm');
    await requester.import(text.replace("'approved'", "'withdrawn'"));
    expect(await statusOf('N-3')).toMatchObject({
      status: 'not_yet_approved',
      reasons: [{ code: 'on_hold' }],
    });
  });
});

it('lets a changed status alone sign for a partner, and not for a user', async () => {
  await app.user('checker', ['approver']);
  await requester.create({ id: 'status-only', approvals: [approval('a', ['checker', 'vendor'])] });
  const text = await requester.read('/v1/cycles/status-only/export?format=pdm&form=hierarchy');
  const { id } = await requester.import(text.replaceAll('not yet approved', 'approved'));
  await requester.callOrThrow('POST', `/v1/imports/${id}/merge`, {});
  expect((await requester.read('/v1/cycles/status-only')).approvals).toMatchObject([
    { status: 'not_yet_approved', approvers: [{ decision: null }, { decision: 'approve' }] },
  ]);
});

it("sends a PLCS file's properties to the properties service, and exports them again without doubling them", async () => {
  const imported = await requester.import((await exported(ORDINARY, { format: 'plcs' })).text);
  expect(imported).toMatchObject({ state: 'done', counts: { cycles: 1, approvals: 3, properties: 3 } });
  const [first, second] = await Promise.all(
    [1, 2].map(() => requester.get(`/v1/imports/${imported.id}/export?format=xml`)),
  );
  expect([first.body, first.headers.get('countersign-left-out')]).toEqual([second.body, 'cycle.history']);
  expect((await requester.import(first.body)).counts).toMatchObject({
    cycles: 0,
    returned: 1,
    properties: 3,
  });
  expect((await requester.read('/v1/properties?subject=REAM-7')).items).toMatchObject([
    { property: 'Size', valueCount: 5 },
  ]);
  const renamed = first.body.replaceAll('REAM-7', 'REAM-8');
  await Promise.all([renamed, `${renamed}\n`].map((file) => requester.import(file)));
  expect((await requester.read('/v1/properties?subject=REAM-8')).items).toMatchObject([{ valueCount: 5 }]);
  expect(await app.cli(['export', '--item', 'HG-1-7', '--format', 'pdm'], requester)).toMatchObject({
    code: 0,
    stdout: expect.stringContaining("'Wide bore'"),
    stderr: expect.stringMatching(/Not in the file: .*properties/),
  });
});

const BORE_LIMIT = { form: 'limit', role: 'required', qualifier: 'maximum', value: 10, unit: 'mm' };
const bore = (value) => ({ form: 'numeric', role: 'actual', value, unit: 'mm' });
const fileOf = async (property) => (await exported({ properties: [property] }, { format: 'plcs' })).text;
const boreOf = (id, name = null) => ({
  subject: { type: 'product_as_realized', id, version: null, name },
  property: 'Bore',
});

it('lets no undated value that a revised file repeats clear a nonconformance that was found since', async () => {
  const send = async (values, revision) => {
    await requester.import((await fileOf({ ...boreOf('U-1'), values })) + '\n'.repeat(revision));
    return (await requester.read('/v1/properties?subject=U-1')).items[0].conformance;
  };
  expect(await send([BORE_LIMIT, bore(9)], 0)).toBe('conforming');
  await app.admin.callOrThrow('POST', '/v1/properties', { ...boreOf('U-1'), values: [bore(11)] });
  expect(await send([BORE_LIMIT, bore(9)], 1)).toBe('nonconforming');
  expect(await send([BORE_LIMIT, bore(9), bore(9.5)], 2)).toBe('conforming');
});

it('lets no repeated undated value reduce a deviation, and takes all that a first file repeats', async () => {
  const latest = async (values) => {
    await requester.import(await fileOf({ ...boreOf('U-3'), values }));
    return (await requester.read('/v1/properties?subject=U-3')).items[0].actual.value;
  };
  // A file's values are published in chunks of 500.
  expect(await latest([BORE_LIMIT, ...Array(498).fill(bore(10.5)), bore(11), bore(10.5)])).toBe(10.5);
  await app.admin.callOrThrow('POST', '/v1/properties', { ...boreOf('U-3'), values: [bore(12)] });
  expect(await latest([BORE_LIMIT, bore(10.5)])).toBe(12);
  expect(await latest([BORE_LIMIT, bore(9.9), bore(10.5)])).toBe(12);
});

it('publishes, cut short, an event that would be too large for Kafka', async () => {
  const events = await app.externalKafka.follow('events');
  const name = 'x'.repeat(1_100_000);
  const text = await fileOf({ ...boreOf('U-2', 'The name'), values: [bore(9)] });
  expect((await requester.import(text.replace('The name', name))).state).toBe('done');
  const { data } = await until(() => events.find((event) => event.data.subject?.id === 'U-2'));
  expect([data.shortened, data.subject.name]).toEqual([true, name.slice(0, 1000)]);
});

it('writes CSV in which no cell is a formula', async () => {
  await requester.create({
    id: 'csv',
    title: '=HYPERLINK("x")',
    approvals: [approval('a', ['@x'], { purpose: '\t+1' })],
  });
  expect((await requester.read('/v1/cycles/csv/export?format=csv')).split('\r\n')[1]).toMatch(
    /^"csv","'=HYPERLINK\(""x""\)","a","' \+1",.*"'@x"/,
  );
});
