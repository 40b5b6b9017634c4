// node test/services/stored-formats/record.js N: records the example at format N. A recorded format is never rewritten.
import { existsSync, writeFileSync } from 'node:fs';
import { withLocalServers } from '../../bench/servers.js';
import { countersign } from '../../harness/cli.js';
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
    writeFileSync(`${path}.json`, `${JSON.stringify(await answersOf(app.admin))}\n`);
    console.log((await countersign(['backup', `${path}.gz`, '--data', app.folder])).stdout);
  } finally {
    await app.close();
  }
});
