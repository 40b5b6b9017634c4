import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { EXAMPLE, ROOT } from '../harness/cli.js';
import { approval } from '../harness/client.js';
import { Instance, scratchFolder } from '../harness/instance.js';
import { cloudEvent, signOffEvent } from '../harness/kafka.js';
import { startSmtpServer } from '../harness/smtp.js';
import { until } from '../harness/wait.js';

let app, smtp, events, bugFile;
beforeAll(async () => {
  smtp = await startSmtpServer();
  bugFile = join(scratchFolder(), 'bug');
  app = await Instance.start({ SMTP_URL: smtp.url, OUTCOME_WAIT_MS: '30000', BUG_FILE: bugFile }, [], {
    nodeArgs: ['--import', `${ROOT}test/harness/inject-bug.js`],
  });
  events = await app.externalKafka.follow('events');
});
afterAll(() => Promise.all([app?.close(), smtp.close()]));

async function withBug(work) {
  writeFileSync(bugFile, '');
  return work().finally(() => rmSync(bugFile));
}
const replay = (id) => app.admin.callOrThrow('POST', `/v1/dead-letters/${id}/replay`);
const deadLetterIn = (message) => /dead letter (\w+)/.exec(message)[1];
const causedBy = ({ id }, type) =>
  until(() => events.find((event) => event.causationid === id && event.type === `countersign.${type}`));
const stored = async (name) => (await app.database()).collection(name);
const reading = {
  subject: { id: 'S' },
  property: 'mass',
  values: [{ form: 'numeric', role: 'actual', value: 1, unit: 'kg' }],
};

it('tells each active admin of a flood in one mail, and of later dead letters an hour on', async () => {
  await Promise.all([app.user('first', ['admin']), app.user('second', ['admin']), app.user('approver')]);
  await app.user('gone', ['admin']);
  await app.admin.callOrThrow('PATCH', '/v1/users/gone', { active: false });
  const rubbish = (count) =>
    app.externalKafka.publish('sign-offs', ...Array(count).fill({ partition: 0, value: '{' }));
  await rubbish(200);
  await until(() => smtp.to('first').length > 0 && smtp.to('second').length > 0);
  expect(smtp.to('first')[0].text).toMatch(/200 messages, the first on \S+sign-offs: the value is not JSON/);
  expect(smtp.to('first')[0].text).toContain('/settings/dead-letters');
  const [letters, notices] = [await stored('dead_letters'), await stored('notices')];
  for (const total of [201, 202])
    await rubbish(1).then(() => until(async () => (await letters.countDocuments()) === total));
  await letters.updateOne(
    { announcedAt: { $exists: true } },
    { $set: { announcedAt: new Date(Date.now() - 3_600_000) } },
  );
  expect((await until(() => smtp.to('first')[1])).text).toContain('2 messages');
  const told = (await notices.find({ kind: 'dead_letters' }).toArray()).map(({ userId }) => userId);
  expect(told.sort()).toEqual(['admin', 'admin', 'first', 'first', 'second', 'second']);
});

describe('a valid command that meets a bug', () => {
  it('fails over HTTP and at its URL, and takes effect when it is replayed', async () => {
    const [signer, stranger] = await Promise.all([app.user('signer'), app.user('stranger')]);
    await app.admin.create({ id: 'http', approvals: [approval('a', ['signer'])] });
    const { status, body } = await withBug(() => signer.sign('http', 'a'));
    expect([status, body.code]).toEqual([500, 'command_failed']);
    const { commandId } = await (await stored('dead_letters')).findOne({ _id: body.deadLetterId });
    const url = `/v1/commands/${commandId}`;
    expect([(await signer.get(url)).body, (await stranger.get(url)).status]).toEqual([body, 404]);
    await replay(body.deadLetterId);
    await until(async () => (await signer.get(url)).status !== 202);
    expect((await signer.read(url)).status).toBe('approved');
  });

  it('succeeds when its sender repeats it under the same key', async () => {
    const send = () => app.admin.post('/v1/properties', reading, { 'idempotency-key': 'again' });
    expect((await withBug(send)).body.code).toBe('command_failed');
    expect((await send()).status).toBe(201);
  });

  it('gets a refusal event on Kafka, and takes effect when it is replayed', async () => {
    await app.admin.create({ id: 'kafka', approvals: [approval('a', ['x'])] });
    const signOff = signOffEvent({ cycleId: 'kafka', approvalId: 'a', approver: 'x' });
    const submitted = cloudEvent('reading.submitted', reading);
    const [refusal, readingRefusal] = await withBug(async () => {
      await app.externalKafka.publish('sign-offs', signOff);
      await app.externalKafka.publish('readings', submitted);
      return Promise.all([causedBy(signOff, 'sign-off.refused'), causedBy(submitted, 'command.refused')]);
    });
    expect(refusal.data).toMatchObject({
      code: 'command_failed',
      cycleId: 'kafka',
      approvalId: 'a',
      approver: 'x',
    });
    expect(readingRefusal.data).toMatchObject({ code: 'command_failed', command: submitted.type });
    await replay(deadLetterIn(refusal.data.message));
    expect((await causedBy(signOff, 'sign-off.recorded')).data.approver).toBe('x');
  });

  it('fails its import, which finishes after a replay', async () => {
    const failed = await withBug(() => app.admin.import(readFileSync(EXAMPLE)));
    expect([failed.state, failed.findings[0].code, failed.cycles]).toEqual(['failed', 'command_failed', []]);
    await until(() =>
      events.find(({ type, subject }) => type === 'countersign.import.failed' && subject === failed.id),
    );
    await replay(deadLetterIn(failed.findings[0].message));
    await until(async () => (await app.admin.read(`/v1/imports/${failed.id}`)).state === 'done');
    expect((await app.admin.read(`/v1/cycles?import=${failed.id}`)).items).not.toEqual([]);
  });
});

it('refuses approvals once signatures have filled a cycle, and still takes a rejection', async () => {
  const approvers = Array.from({ length: 1_400 }, (_, n) => `p${n}`);
  const steps = Array.from({ length: 14 }, (_, n) =>
    approval(`s${n}`, approvers.slice(n * 100, n * 100 + 100)),
  );
  await app.admin.create({ id: 'full', approvals: steps });
  // Three bytes a character, so that 1,400 comments would take 16.8 MB.
  const comment = '✓'.repeat(4_000);
  const signOff = (n, decision) =>
    signOffEvent({
      cycleId: 'full',
      approvalId: `s${Math.floor(n / 100)}`,
      approver: approvers[n],
      comment,
      decision,
    });
  const approvals = approvers.map((_, n) => signOff(n, 'approve'));
  for (let from = 0; from < approvals.length; from += 70)
    await app.externalKafka.publish('sign-offs', ...approvals.slice(from, from + 70));
  const refusal = await causedBy(approvals.at(-1), 'sign-off.refused');
  expect([refusal.data.code, refusal.sequence]).toEqual(['limit_exceeded', '0000001401-000000']);
  const rejection = signOff(1_399, 'reject');
  await app.externalKafka.publish('sign-offs', rejection);
  expect((await causedBy(rejection, 'sign-off.recorded')).data.decision).toBe('reject');
});
