import { readFileSync } from 'node:fs';
import { client } from '../harness/client.js';
import { Instance } from '../harness/instance.js';
import { answersOf } from './stored-formats/answers.js';

it.each([1, 2])('opens data stored at format %i whole, and goes on with it', async (format) => {
  const path = `${import.meta.dirname}/stored-formats/format-${format}`;
  const app = await Instance.start({}, ['--restore', `${path}.gz`]);
  try {
    expect(await answersOf(app.admin)).toMatchObject(JSON.parse(readFileSync(`${path}.json`, 'utf8')));
    expect(
      (
        await client(app.url).post('/auth/password', {
          user: 'stress',
          password: 'the password in the fixture',
        })
      ).status,
    ).toBe(200);
    const stress = client(app.url, (await app.admin.callOrThrow('POST', '/v1/users/stress/tokens')).token);
    const [{ cycleId, approvalId, contentHash }] = (await stress.read('/v1/inbox')).items;
    expect((await stress.sign(cycleId, approvalId, { contentHash })).status).toBe(201);
    expect((await app.admin.read('/v1/audit')).items).toEqual([]);
  } finally {
    await app.close();
  }
});

it('holds the items that format 1 wrongly called approved, and no others', async () => {
  const app = await Instance.start({}, ['--restore', `${import.meta.dirname}/stored-formats/first-rules.gz`]);
  try {
    const verdicts = {};
    for (const id of ['WITHDRAWN', 'REOPENED', 'CASE', 'AIRCRAFT', 'GOOD']) {
      const { status, reasons } = await app.admin.read(`/v1/items/status?id=${id}`);
      verdicts[id] = [status, ...reasons.map(({ code }) => code)].join(' ');
    }
    expect(verdicts).toEqual({
      WITHDRAWN: 'not_yet_approved on_hold',
      REOPENED: 'not_yet_approved on_hold',
      CASE: 'not_yet_approved similar_item',
      AIRCRAFT: 'not_yet_approved concession_not_granted',
      GOOD: 'approved',
    });
    const [hold] = (await app.admin.read('/v1/holds?item=REOPENED')).items;
    expect((await app.admin.post(`/v1/holds/${hold.id}/lift`, { reason: 'Reworked' })).body.state).toBe(
      'lifted',
    );
    expect((await app.admin.read('/v1/audit')).items).toEqual([]);
  } finally {
    await app.close();
  }
});
