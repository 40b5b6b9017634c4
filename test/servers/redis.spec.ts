import { NoticePublisher, NoticeSubscriber, RedisConnections } from '../../dist/libs/messaging/src/index.js';
import { AppConfig, Logger } from '../../dist/libs/runtime/src/index.js';
import { approval, client } from '../harness/client.js';
import { isolatedEnv } from '../harness/instance.js';
import { startWebhookReceiver } from '../harness/webhook-receiver.js';
import { startPrimaryEndpoint, startRedisCluster, startRedisServer } from '../harness/redis.js';
import { Replicas } from '../harness/replicas.js';
import { startSmtpServer } from '../harness/smtp.js';
import { until } from '../harness/wait.js';

let app, smtp, hook, nodes, primary, standby, endpoint, clustered;
beforeAll(async () => {
  [smtp, hook, nodes, primary, standby] = await Promise.all([
    startSmtpServer(),
    startWebhookReceiver(),
    startRedisCluster(),
    startRedisServer(),
    startRedisServer(),
  ]);
  await standby.client.replicaof('127.0.0.1', primary.port);
  endpoint = await startPrimaryEndpoint(primary);
  clustered = { REDIS_URL: nodes[0].url, REDIS_CLUSTER: 'true' };
  app = new Replicas({ ...isolatedEnv(), SMTP_URL: smtp.url, WEBHOOKS_ALLOW_PRIVATE: 'true' });
  await app.addAll(['gateway', 'approvals', 'notifications'], { env: clustered });
  await app.admin.callOrThrow('POST', '/v1/webhooks', { url: hook.url, types: ['cycle.created'] });
});
afterAll(async () => {
  await app?.close();
  await Promise.all([smtp, hook, endpoint, primary, standby, ...nodes].map((part) => part.close()));
});

const deliveriesOf = (cycleId) =>
  hook.requests.filter(({ body }) => JSON.parse(body).data.cycleId === cycleId);
const readiness = async ({ url }) => (await fetch(`${url}/health/ready`)).json();

/** Starts a cycle with a reminder, for a new user of the same id, and waits for its mail, reminder and webhook. */
async function notified(id) {
  await app.user(id);
  await app.admin.create({
    id,
    approvals: [approval('a', [id], { dueIn: 'PT1S', reminders: { after: ['PT1H'] } })],
  });
  await until(() => smtp.to(id).some(({ text }) => text.includes('Overdue')) && deliveriesOf(id).length > 0);
}

describe('on a cluster', () => {
  it('sends mail, reminders and webhooks', async () => {
    await notified('clustered');
    expect((await readiness(app.of('notifications')[0])).checks).toMatchObject({
      'redis queue mail': true,
      'redis queue reminder': true,
      'redis queue webhook': true,
    });
  });

  it('counts wrong passwords there, whichever node holds the count', async () => {
    const guessed = ['one', 'two', 'three'];
    for (const user of guessed)
      expect(
        (await client(app.url).post('/auth/password', { user, password: 'not the password' })).status,
      ).toBe(401);
    const keys = await Promise.all(nodes.map((node) => node.client.keys('*:guesses:account:*')));
    expect(keys.flat()).toHaveLength(guessed.length);
  });

  it('tells subscribers of new notices', async () => {
    const config = AppConfig.from({ ...isolatedEnv(), ...clustered });
    const connections = new RedisConnections(config, Logger.open('silent'));
    const [publisher, heard] = [new NoticePublisher(connections, config), new Set()];
    try {
      new NoticeSubscriber(connections, config).subscribe((userId) => heard.add(userId));
      publisher.onModuleInit();
      await until(() => publisher.publish(['one', 'two']) ?? heard.size > 0);
      expect([...heard]).toEqual(['one', 'two']);
    } finally {
      connections.onApplicationShutdown();
    }
  });
});

describe('with a second replica on another Redis', () => {
  let gateway, notifications;
  beforeAll(async () => {
    [gateway, notifications] = await app.addAll(['gateway', 'notifications'], {
      env: { REDIS_URL: endpoint.url },
    });
  });

  // The same happens during an upgrade that changes the queues' keys.
  it('sends everything once, though both have a job for it', async () => {
    await notified('both');
    expect(await app.of('notifications')[0].stop()).toBe(0);
    await notified('remaining');
    const text = smtp
      .to('both')
      .map((mail) => mail.text)
      .join('');
    expect([
      text.match(/Your turn/g).length,
      text.match(/Overdue/g).length,
      deliveriesOf('both').length,
    ]).toEqual([1, 1, 1]);
  });

  it('is not ready on a demoted primary, while sign-offs go on, and catches up on the new one', async () => {
    const [first] = await Promise.all([app.user('first'), app.user('second')]);
    await standby.client.replicaof('NO', 'ONE');
    await primary.client.replicaof('127.0.0.1', standby.port);
    await until(async () => (await readiness(notifications)).status === 'not_ready');

    await app.admin.create({
      id: 'failover',
      approvals: [approval('a', ['first']), approval('b', ['second'])],
    });
    expect((await client(gateway.url, first.token).sign('failover', 'a')).status).toBe(201);
    expect(
      (await client(gateway.url).post('/auth/password', { user: 'first', password: 'not the password' }))
        .status,
    ).toBe(401);
    expect([await readiness(gateway), await readiness(notifications), smtp.to('second')]).toMatchObject([
      { status: 'ready' },
      { status: 'not_ready', checks: { mongodb: true, 'redis queue mail': false } },
      [],
    ]);
    expect(notifications.run.stdout).toContain('Redis is a read-only replica');

    endpoint.target = standby;
    await until(() => smtp.to('second').length > 0 && deliveriesOf('failover').length > 0);
    await until(async () => (await readiness(notifications)).status === 'ready');
    await notified('promoted');
  });
});
