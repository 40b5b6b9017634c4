import { freePort } from '../../dist/apps/cli/src/local/ports.js';
import { countersign, launch } from '../harness/cli.js';
import { approval } from '../harness/client.js';
import { Instance } from '../harness/instance.js';
import { until } from '../harness/wait.js';

it('runs the examples for integrators: a sign-off goes in on Kafka, and comes out as a signed webhook', async () => {
  const [app, port] = await Promise.all([Instance.start({ WEBHOOKS_ALLOW_PRIVATE: 'true' }), freePort()]);
  const url = `http://127.0.0.1:${port}/`;
  const { secret } = await app.admin.callOrThrow('POST', '/v1/webhooks', {
    url,
    types: ['sign-off.recorded'],
  });
  const receiver = launch([String(port)], {
    bin: 'examples/receive-webhook.js',
    env: { WEBHOOK_SECRET: secret },
  });
  try {
    await app.admin.create({ id: 'c', approvals: [approval('a', ['x'])] });
    const publish = () => countersign(['c', 'a', 'x'], { bin: 'examples/publish-sign-off.js', env: app.env });
    expect(await publish()).toMatchObject({ code: 0, stdout: expect.stringContaining('sign-off.recorded') });
    expect(await publish()).toMatchObject({ code: 1, stdout: expect.stringContaining('sign-off.refused') });
    await until(() => receiver.stdout.includes('"approver":"x"'));
    expect((await fetch(url, { method: 'POST', body: '{}' })).status).toBe(401);
  } finally {
    receiver.child.kill();
    await app.close();
  }
});
