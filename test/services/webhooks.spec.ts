import { Webhook } from 'standardwebhooks';
import { approval } from '../harness/client.js';
import { isolatedEnv, scratchFolder } from '../harness/instance.js';
import { startWebhookReceiver } from '../harness/webhook-receiver.js';
import { Replicas } from '../harness/replicas.js';
import { until } from '../harness/wait.js';

let app;
const toClose = [];
beforeAll(async () => {
  app = new Replicas({ ...isolatedEnv(), WEBHOOKS_ALLOW_PRIVATE: 'true', COUNTERSIGN_DATA: scratchFolder() });
  await app.addAll(['gateway', 'approvals', 'notifications']);
  await app.add('gateway', { env: { WEBHOOKS_ALLOW_PRIVATE: 'false' } });
});
afterEach(() => Promise.all(toClose.splice(0).map((close) => close())));
afterAll(() => app.close());

async function hook(settings = {}, answer) {
  const receiver = await startWebhookReceiver(answer);
  const made = await app.admin.callOrThrow('POST', '/v1/webhooks', {
    url: receiver.url,
    types: ['cycle.created'],
    ...settings,
  });
  const path = `/v1/webhooks/${made.id}`;
  toClose.push(async () => {
    await app.admin.callOrThrow('DELETE', path);
    receiver.close();
  });
  return Object.assign(receiver, {
    path,
    secret: made.secret,
    log: async () => (await app.admin.read(`${path}/deliveries`)).items,
  });
}

const start = (id, approver = 'x') => app.admin.create({ id, approvals: [approval('a', [approver])] });
const verified = (secret, { body, headers }) => new Webhook(secret).verify(body, headers);

it('sends only the types asked for, signed, and with both secrets after a rotation', async () => {
  const receiver = await hook({ types: ['countersign.approval.*'] });
  await start('signed');
  expect(verified(receiver.secret, await until(() => receiver.requests[0]))).toMatchObject({
    type: 'countersign.approval.turn-started',
    timestamp: expect.any(String),
    data: { cycleId: 'signed' },
  });
  const { secret } = await app.admin.callOrThrow('POST', `${receiver.path}/rotate`);
  expect(() => verified(secret, receiver.requests[0])).toThrow();
  await start('rotated');
  await until(() => receiver.requests[1]);
  expect([secret, receiver.secret].map((one) => verified(one, receiver.requests[1]).data.cycleId)).toEqual([
    'rotated',
    'rotated',
  ]);
});

it('tries again under the same id, follows no redirect, logs each attempt, and redelivers', async () => {
  const answers = [307, 200, 200];
  const receiver = await hook({}, () => answers.shift());
  await start('retried');
  const [delivery] = await until(
    async () => (await receiver.log())[0]?.state === 'delivered' && receiver.log(),
  );
  expect(delivery.attempts.map(({ status }) => status)).toEqual([307, 200]);
  await app.admin.callOrThrow('POST', `${receiver.path}/deliveries/${delivery.id}/redeliver`);
  await until(() => receiver.requests[2]);
  expect(receiver.requests.map(({ path, headers }) => [path, headers['webhook-id']])).toEqual(
    Array(3).fill(['/hook', delivery.id]),
  );
});

it('is switched off by a 410, until an admin switches it on', async () => {
  const receiver = await hook({}, () => 410);
  await start('gone');
  await until(async () => (await receiver.log())[0]?.state === 'stopped');
  expect([(await app.admin.read(receiver.path)).enabled, receiver.requests.length]).toEqual([false, 1]);
  receiver.answer = () => 204;
  await app.admin.callOrThrow('PATCH', receiver.path, { enabled: true });
  await start('back');
  expect(JSON.parse((await until(() => receiver.requests[1])).body).data.cycleId).toBe('back');
});

it('lets a receiver that does not answer delay no other', async () => {
  const [stuck, quick] = [await hook({}, () => new Promise(() => undefined)), await hook()];
  await start('one');
  await until(() => stuck.requests[0]);
  await start('two');
  await until(() => quick.requests[1]);
  expect((await stuck.log()).map(({ attempts }) => attempts)).toEqual([[], []]);
});

it("writes for Slack and Teams, with users' text as plain text", async () => {
  const [slack, teams] = await Promise.all(
    ['slack', 'teams'].map((format) => hook({ format, types: ['approval.turn-started'] })),
  );
  await start('chat', '<!channel>');
  await until(() => slack.requests[0] && teams.requests[0]);
  expect(JSON.parse(slack.requests[0].body)).toMatchObject({
    text: 'It is the turn of &lt;!channel&gt; on a in chat',
    blocks: [{ text: { type: 'plain_text' } }, {}],
  });
  expect(JSON.parse(teams.requests[0].body).attachments[0].content.body[0].inlines).toEqual([
    { type: 'TextRun', text: 'It is the turn of <!channel> on a in chat' },
  ]);
});

it('streams notices live, and takes up on another gateway after the last one seen', async () => {
  const user = await app.user('watcher');
  const listen = async (gateway, headers) => {
    const stop = new AbortController();
    const response = await fetch(`${gateway.url}/v1/stream`, {
      headers: { authorization: `Bearer ${user.token}`, ...headers },
      signal: stop.signal,
    });
    const seen = [];
    const reading = (async () => {
      for await (const chunk of response.body)
        for (const [, data] of Buffer.from(chunk)
          .toString()
          .matchAll(/^data: (.*)$/gm))
          seen.push(JSON.parse(data));
    })().catch(() => undefined);
    toClose.push(() => stop.abort() ?? reading);
    return seen;
  };
  const first = await listen(app.of('gateway')[0]);
  for (const [id, approver] of [
    ['live-1', 'watcher'],
    ['not-theirs', 'x'],
    ['live-2', 'watcher'],
  ]) {
    await start(id, approver);
    await until(() => approver === 'x' || first.some(({ cycleId }) => cycleId === id));
  }
  const resumed = await listen(app.of('gateway')[1], { 'last-event-id': String(first[0].sequence) });
  await start('live-3', 'watcher');
  await until(() => resumed.length === 2);
  expect(resumed.map(({ kind, cycleId }) => `${kind} ${cycleId}`)).toEqual([
    'your_turn live-2',
    'your_turn live-3',
  ]);
});

it('refuses a loopback receiver unless that is allowed, when it is added and when it is sent to', async () => {
  const receiver = await hook();
  const strict = await fetch(`${app.of('gateway')[1].url}/v1/webhooks`, {
    method: 'POST',
    headers: { authorization: `Bearer ${app.admin.token}` },
    body: JSON.stringify({ url: receiver.url }),
  });
  expect((await strict.json()).code).toBe('private_address');
  await app.of('notifications')[0].stop();
  await app.add('notifications', { env: { WEBHOOKS_ALLOW_PRIVATE: 'false' } });
  await start('private');
  expect([(await until(async () => (await receiver.log())[0].attempts[0])).error, receiver.requests]).toEqual(
    [expect.stringContaining('private or loopback'), []],
  );
});
