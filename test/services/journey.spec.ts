import { readFileSync } from 'node:fs';
import { EXAMPLE } from '../harness/cli.js';
import { approvalOf } from '../harness/client.js';
import { Instance } from '../harness/instance.js';
import { signOffEvent } from '../harness/kafka.js';
import { startSmtpServer } from '../harness/smtp.js';
import { until } from '../harness/wait.js';

let app, smtp;
beforeAll(async () => {
  smtp = await startSmtpServer();
  app = await Instance.start({ SMTP_URL: smtp.url });
});
afterAll(() => Promise.all([app?.close(), smtp.close()]));

it('takes a STEP file to an approved release, and has it all after a restart', async () => {
  const events = await app.externalKafka.follow('events');
  const imported = await app.admin.import(readFileSync(EXAMPLE));
  expect(imported).toMatchObject({ state: 'done', counts: { cycles: 1, approvals: 5 }, findings: [] });
  const [cycle] = imported.cycles;
  const id = (purpose) => approvalOf(cycle, purpose).id;
  const party = (purpose) => approvalOf(cycle, purpose).approvers[0].party.id;
  const [design, stress, chief] = await Promise.all(
    [
      ['design', 'Design'],
      ['stress', 'Stress'],
      ['chief', 'Final review'],
    ].map(([user, purpose]) => app.user(user, ['approver'], { parties: [party(purpose)] })),
  );

  const mail = await until(() => smtp.to('design')[0]);
  expect(mail.subject).toBe('Your turn: Design – Release: HG-200 C');
  expect(mail.text).toContain('HG-200 C (Cargo door hinge)');
  expect((await design.read('/v1/inbox')).items).toMatchObject([
    { cycleId: cycle.id, approvalId: id('Design') },
  ]);

  const early = await stress.sign(cycle.id, id('Stress'));
  expect(early).toMatchObject({ status: 409, body: { code: 'blocked', blockedBy: [id('Design')] } });
  expect(smtp.to('stress')).toEqual([]);

  expect((await design.sign(cycle.id, id('Design'))).status).toBe(201);
  await until(() => smtp.to('stress')[0]);
  await stress.sign(cycle.id, id('Stress'), { decision: 'reject', comment: 'The lug is too thin' });
  expect(await app.admin.read('/v1/items/status?id=HG-200&version=C')).toMatchObject({
    status: 'rejected',
    reasons: expect.arrayContaining([expect.objectContaining({ code: 'rejected' })]),
  });
  expect((await app.cli(['sign', cycle.id, id('Final review')], chief)).code).toBe(0);

  const last = signOffEvent({
    cycleId: cycle.id,
    approvalId: id('Quality'),
    approver: party('Quality'),
    signedAt: '2026-03-04T10:30:00+01:00',
  });
  await app.externalKafka.publish('sign-offs', last);
  const rolledUp = await until(() =>
    events.find(
      ({ type, data }) =>
        type === 'countersign.approval.status-changed' &&
        data.approvalId === id('Release') &&
        data.status === 'approved',
    ),
  );
  expect(rolledUp).toMatchObject({
    specversion: '1.0',
    key: cycle.id,
    causationid: last.id,
    data: { cycleId: cycle.id, version: 5 },
  });

  const paths = [`/v1/cycles/${cycle.id}`, `/v1/cycles/${cycle.id}/history`, `/v1/imports/${imported.id}`];
  const before = await Promise.all(paths.map(design.read));
  expect(await app.stop()).toBe(0);
  await app.start();
  expect(await Promise.all(paths.map(design.read))).toEqual(before);
  expect(approvalOf(before[0], 'Quality').approvers[0]).toMatchObject({
    decision: 'approve',
    signedAt: '2026-03-04T09:30:00Z',
    channel: 'kafka',
  });
  expect(before[1].items.map(({ type }) => type.replace('countersign.', ''))).toEqual([
    'cycle.created',
    'sign-off.refused',
    ...Array(4).fill('sign-off.recorded'),
  ]);
  expect(
    await app.cli(['status', '--item', 'HG-200', '--version', 'C', '--require', 'approved']),
  ).toMatchObject({
    code: 0,
    stdout: [
      'HG-200 C  ✔ approved',
      '',
      'Rests on:',
      `  - 'Release' is approved  ${cycle.id}`,
      `  - 'Design' is approved by Design office  ${cycle.id}`,
      `  - 'Stress' is approved by 'Final review'  ${cycle.id}`,
      `  - 'Final review' is approved by Chief engineer  ${cycle.id}`,
      `  - 'Quality' is approved by Quality office  ${cycle.id}`,
      '',
    ].join('\n'),
  });
  expect(smtp.to('design')).toHaveLength(1);
});
