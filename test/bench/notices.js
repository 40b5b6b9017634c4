// npm run bench:notices
import { approval, link } from '../harness/client.js';
import { startWebhookReceiver } from '../harness/webhook-receiver.js';
import { until } from '../harness/wait.js';
import { approve, atRate, createAll, idleCpuPercent, idsOf, SERVICES, waitUntilIdle } from './load.js';
import { describeMachine, median, percentile, reportTarget } from './measure.js';
import { withLocalServers, withServices } from './servers.js';

async function webhookLatency(app) {
  const [user, ids] = [await app.user('design'), idsOf('cycle', 600)];
  await createAll(
    app,
    ids.map((id) => ({
      id,
      approvals: [approval('a', ['design']), approval('b', ['next'])],
      relationships: [link('sequence', 'a', 'b')],
    })),
  );
  const arrived = new Map();
  const hook = await startWebhookReceiver(({ body }) => {
    arrived.set(JSON.parse(body).data.cycleId, performance.now());
    return 204;
  });
  const { id: webhookId } = await app.admin.callOrThrow('POST', '/v1/webhooks', {
    url: hook.url,
    types: ['approval.turn-started'],
  });
  await waitUntilIdle(app);
  const sent = new Map();
  await atRate(50, ids, (id) => {
    sent.set(id, performance.now());
    return approve(app, user, id, 'a');
  });
  await until(() => arrived.size === ids.length);
  await app.admin.callOrThrow('DELETE', `/v1/webhooks/${webhookId}`);
  await hook.close();
  const times = ids.slice(100).map((id) => arrived.get(id) - sent.get(id));
  reportTarget(
    'from a sign-off to the webhook of the next turn at 50 a second, p95 under 500 ms',
    `${percentile(times, 0.95).toFixed(0)} ms (median ${median(times).toFixed(0)})`,
    percentile(times, 0.95) < 500,
  );
}

async function pendingReminders(app) {
  const approvals = [approval('a', idsOf('supplier', 100), { dueIn: 'P30D' })];
  await createAll(
    app,
    idsOf('waiting', 1_000).map((id) => ({ id, approvals })),
  );
  const chases = (await app.database()).collection('chases');
  await until(async () => (await chases.estimatedDocumentCount()) >= 100_000, 300_000);
  const idle = await idleCpuPercent(app);
  reportTarget('idle with 100,000 reminders pending, under 5% of a core', `${idle.toFixed(1)}%`, idle < 5);
}

describeMachine();
await withLocalServers((servers) =>
  withServices(servers, SERVICES, (app) => webhookLatency(app).then(() => pendingReminders(app)), {
    WEBHOOKS_ALLOW_PRIVATE: 'true',
  }),
);
