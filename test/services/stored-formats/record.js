// node test/services/stored-formats/record.js N: records the example at format N. A recorded format is never rewritten.
import { existsSync, writeFileSync } from 'node:fs';
import { withLocalServers } from '../../bench/servers.js';
import { countersign } from '../../harness/cli.js';
import { approval } from '../../harness/client.js';
import { Instance } from '../../harness/instance.js';
import { answersOf } from './answers.js';

const path = `${import.meta.dirname}/format-${Number(process.argv[2])}`;
if (existsSync(`${path}.json`)) throw new Error(`${path}.json is recorded already`);

await withLocalServers(async () => {
  const app = await Instance.start({ WEBHOOKS_ALLOW_PRIVATE: 'true' }, ['--example']);
  try {
    const { callOrThrow } = app.admin;
    await callOrThrow('PUT', '/v1/users/stress/password', { password: 'the password in the fixture' });
    await callOrThrow('PUT', '/v1/users/stress/preferences', {
      timeZone: 'Europe/Berlin',
      digestAt: '07:30',
    });
    await callOrThrow('POST', '/v1/users/stress/delegations', { to: 'chief', until: '2999-01-01' });
    await callOrThrow('POST', '/v1/classes', { id: 'Deviation_permit', parent: 'Concession' });
    const { id } = await callOrThrow('POST', '/v1/webhooks', {
      url: 'http://127.0.0.1:9/',
      types: ['import.*'],
    });
    await callOrThrow('PATCH', `/v1/webhooks/${id}`, { enabled: false });
    const reason = 'for the fixture';
    const [lifted] = await Promise.all(
      ['FIXTURE-1', 'FIXTURE-2'].map((item) => callOrThrow('POST', '/v1/holds', { item, reason })),
    );
    await callOrThrow('POST', `/v1/holds/${lifted.id}/lift`, { reason });
    await app.admin.create({
      id: 'cancelled',
      approvals: [approval('a', ['admin'], { items: [{ id: 'FIXTURE-3' }] })],
    });
    await app.admin.sign('cancelled', 'a', { decision: 'reject' });
    await callOrThrow('POST', '/v1/cycles/cancelled/approvals/a/reopen');
    await callOrThrow('POST', '/v1/cycles/cancelled/cancel', { reason });
    const imported = (await app.admin.read('/v1/cycles')).items.find(({ importId }) => importId);
    await callOrThrow('POST', `/v1/cycles/${imported.id}/accept`, { reason });
    writeFileSync(`${path}.json`, `${JSON.stringify(await answersOf(app.admin))}\n`);
    console.log((await countersign(['backup', `${path}.gz`, '--data', app.folder])).stdout);
  } finally {
    await app.close();
  }
});
