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
  await app.addAll(['gateway', 'approvals', 'notifications', 'notifications']);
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

const cycleIds = ({ requests }) => requests.map(({ body }) => JSON.parse(body).data.cycleId);
const gaps = ({ requests }) => requests.slice(1).map(({ at }, before) => at - requests[before].at);
const receiverOf = async ({ path }) =>
  (await app.database()).collection('receivers').findOne({ _id: path.split('/').at(-1) });

it.each([
  ['429 and seconds', () => [429, { 'retry-after': '2' }]],
  [
    '503 and a date',
    () => [503, { date: 'Sun, 06 Nov 1994 08:49:37 GMT', 'retry-after': 'Sun, 06 Nov 1994 08:49:39 GMT' }],
  ],
])('sends a receiver nothing from any replica for as long as it asks with %s', async (name, refusal) => {
  const receiver = await hook({}, () => (receiver.requests.length === 1 ? refusal() : 204));
  const ids = [1, 2, 3].map((count) => `${name.slice(0, 3)}-${count}`);
  await start(ids[0]);
  await until(() => receiver.requests[0]);
  await Promise.all(ids.slice(1).map((id) => start(id)));
  await until(async () => (await receiver.log()).filter(({ state }) => state === 'delivered').length === 3);
  expect(gaps(receiver)[0]).toBeGreaterThanOrEqual(2000);
  expect(cycleIds(receiver).sort()).toEqual([ids[0], ...ids]);
});

it('pauses for an hour at most, delays no other receiver, and goes on when an admin enables the webhook', async () => {
  const [receiver, other] = [await hook({}, () => [429, { 'retry-after': '31536000' }]), await hook()];
  await start('paused');
  const pausedUntil = await until(async () => (await receiverOf(receiver)).pausedUntil);
  expect(Math.round((pausedUntil - receiver.requests[0].at) / 600_000)).toBe(6);
  await start('waiting');
  await until(() => other.requests[1]);
  expect(cycleIds(receiver)).toEqual(['paused']);
  receiver.answer = () => 204;
  await app.admin.callOrThrow('PATCH', receiver.path, { enabled: true });
  await until(() => receiver.requests[2]);
  expect(cycleIds(receiver).sort()).toEqual(['paused', 'paused', 'waiting']);
});

it('paces Slack and Teams across replicas, and after a 429 sends the refused message first', async () => {
  const slack = await hook({ format: 'slack' }, () => (slack.requests.length === 1 ? 429 : 200));
  const teams = await hook({ format: 'teams' });
  await start('paced-1');
  await until(() => slack.requests[0]);
  await Promise.all([start('paced-2'), start('paced-3')]);
  await until(() => slack.requests[3] && teams.requests[2]);
  expect(Math.min(...gaps(slack))).toBeGreaterThanOrEqual(1000);
  expect(Math.min(...gaps(teams))).toBeGreaterThanOrEqual(500);
  const sent = slack.requests.map(({ body }) => /paced-(\d)/.exec(body)[1]);
  expect([sent.slice(0, 2), sent.slice(2).sort()]).toEqual([
    ['1', '1'],
    ['2', '3'],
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

describe('the secrets', () => {
  const [FIRST_KEY, SECOND_KEY, THIRD_KEY] = ['a', 'b', 'c'].map((digit) => digit.repeat(64));
  const storedWebhook = async ({ path }) =>
    (await app.database()).collection('webhooks').findOne({ _id: path.split('/').at(-1) });
  const inForce = ({ secret, oldSecret }) =>
    [secret, oldSecret].map((stored) => stored.split(':', 2).join(':'));

  /** Restarts the first replica of each service with these keys. It does not wait for readiness, which a wrong key denies. */
  async function restartWith(keys, ...services) {
    await Promise.all(
      services.map(async (service) => {
        const [replica] = app.of(service);
        await replica.stop();
        replica.options.env.WEBHOOKS_ENCRYPTION_KEYS = keys.join();
        replica.launch();
        await until(() => replica.logged().some(({ msg }) => msg === 'ready'));
      }),
    );
  }

  it('are encrypted once a key is given, move to a new key, and sign nothing under a wrong one', async () => {
    await app.of('notifications')[1].stop();
    const [notifications] = app.of('notifications');
    const receiver = await hook();
    const { secret } = await app.admin.callOrThrow('POST', `${receiver.path}/rotate`);
    const signedBy = (secrets, request) => secrets.map((one) => verified(one, request).data.cycleId);
    expect(app.of('gateway')[0].logged()).toContainEqual(
      expect.objectContaining({
        level: 'warn',
        msg: expect.stringContaining('set WEBHOOKS_ENCRYPTION_KEYS'),
      }),
    );

    // The gateway has the key, and notifications does not.
    await restartWith([FIRST_KEY], 'gateway');
    await until(async () => !JSON.stringify(await storedWebhook(receiver)).includes('whsec_'));
    const [firstForm] = inForce(await storedWebhook(receiver));
    await start('no-key');
    expect([
      (await until(async () => (await receiver.log())[0].attempts[0])).error,
      receiver.requests,
    ]).toEqual([
      expect.stringMatching(/secret of webhook wh-\w+ cannot be decrypted.*WEBHOOKS_ENCRYPTION_KEYS/),
      [],
    ]);
    expect(await (await fetch(`${notifications.url}/health/ready`)).json()).toMatchObject({
      status: 'not_ready',
      checks: { 'webhook secrets': false },
    });

    // The gateway moves both secrets to a new key, so that notifications needs no other.
    await Promise.all([
      restartWith([SECOND_KEY, FIRST_KEY], 'gateway'),
      restartWith([SECOND_KEY], 'notifications'),
    ]);
    expect(signedBy([secret, receiver.secret], await until(() => receiver.requests[0]))).toEqual([
      'no-key',
      'no-key',
    ]);
    expect(inForce(await storedWebhook(receiver))).not.toContain(firstForm);

    // The key is lost, and a rotation recovers from that.
    await restartWith([THIRD_KEY], 'gateway', 'notifications');
    await until(() => notifications.run.stdout.includes('cannot be decrypted'));
    const renewed = await app.admin.callOrThrow('POST', `${receiver.path}/rotate`);
    await start('lost-key');
    expect(signedBy([renewed.secret], await until(() => receiver.requests[1]))).toEqual(['lost-key']);
    expect(JSON.stringify(await storedWebhook(receiver))).not.toMatch(/whsec_|oldSecret/);
    expect((await fetch(`${notifications.url}/health/ready`)).status).toBe(200);
  }, 120_000);
});

it('refuses a loopback receiver unless that is allowed, when it is added and when it is sent to', async () => {
  const receiver = await hook();
  const strict = await fetch(`${app.of('gateway')[1].url}/v1/webhooks`, {
    method: 'POST',
    headers: { authorization: `Bearer ${app.admin.token}` },
    body: JSON.stringify({ url: receiver.url }),
  });
  expect((await strict.json()).code).toBe('private_address');
  await Promise.all(app.of('notifications').map((replica) => replica.stop()));
  await app.add('notifications', {
    env: { ...app.of('gateway')[0].options.env, WEBHOOKS_ALLOW_PRIVATE: 'false' },
  });
  await start('private');
  expect([(await until(async () => (await receiver.log())[0].attempts[0])).error, receiver.requests]).toEqual(
    [expect.stringContaining('private or loopback'), []],
  );
});
