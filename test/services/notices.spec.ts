import { Redis } from 'ioredis';
import { approval, link } from '../harness/client.js';
import { Instance } from '../harness/instance.js';
import { startSmtpServer } from '../harness/smtp.js';
import { exchangeText, releaseFile } from '../harness/step-files.js';
import { until } from '../harness/wait.js';

let app, smtp, requester, events;
beforeAll(async () => {
  smtp = await startSmtpServer();
  app = await Instance.start({ SMTP_URL: smtp.url, MAIL_SETTLE_MS: '700' });
  [requester, events] = await Promise.all([
    app.user('requester', ['requester', 'approver']),
    app.externalKafka.follow('events'),
  ]);
});
afterAll(() => Promise.all([app?.close(), smtp.close()]));

const users = (...ids) => Promise.all(ids.map((id) => app.user(id)));
const mailTo = (user, words) => until(() => smtp.to(user).find(({ text }) => text.includes(words)));
const subjects = (user) => smtp.to(user).map(({ subject }) => subject);
const stored = async (name, filter) => (await app.database()).collection(name).find(filter).toArray();
const kinds = async (userId) =>
  (await stored('notices', { userId }))
    .sort((one, other) => one.sequence - other.sequence)
    .map(({ kind }) => kind);
const inHours = (hours) => new Date(Date.now() + hours * 3_600_000).toISOString();

// The slow mail waits while the tests below run. The last test of this file lets it go.
let slowMail;
beforeAll(async () => {
  const accepted = new Promise((accept) => (slowMail = { accept }));
  smtp.beforeReply = (mail) => mail.to.text.includes('relayed@') && accepted;
  await users('relayed');
  await requester.create({ id: 'slow-relay', approvals: [approval('a', ['relayed'])] });
  await mailTo('relayed', 'Your turn');
  [{ dueAt: slowMail.firstLease }] = await stored('mailboxes', { _id: 'relayed' });
});

it('mails on the turn and not before, once however often the event comes, and again in the second round', async () => {
  const [first] = await users('first', 'second');
  await requester.create({
    id: 'order',
    title: '<b>Lug</b>\r\nBcc: x@example.com',
    approvals: [approval('a', ['first']), approval('b', ['second'], { dueAt: '2099-01-02' })],
    relationships: [link('sequence', 'a', 'b')],
  });
  const mail = await mailTo('first', 'Your turn');
  expect([mail.html.includes('<b>'), mail.headers.has('bcc'), await kinds('second')]).toEqual([
    false,
    false,
    [],
  ]);
  await app.externalKafka.publish(
    'events',
    ...events.filter(({ key }) => key === 'order').map(({ key, ...event }) => event),
  );
  await first.sign('order', 'a');
  expect((await mailTo('second', 'Your turn')).text).toMatch(
    /Due: 2 January 2099\n {2}Signed so far: first approved\n {2}Review and sign: http:.*\/cycles\/order\?approval=b/,
  );
  expect(subjects('first')).toHaveLength(1);

  await requester.callOrThrow('POST', '/v1/cycles/order/approvals/a/reopen', { reason: 'New drawing' });
  await Promise.all([
    mailTo('first', 'Round: 2'),
    mailTo('second', 'No longer needs you'),
    mailTo('requester', 'Why: New drawing'),
  ]);
});

it('reminds, escalates, and stops when the turn ends, even after Redis is wiped', async () => {
  const [slow] = await users('slow', 'boss', 'director');
  const reminderPolicy = {
    dueIn: 'PT5S',
    reminders: { before: ['PT2S'], after: ['PT1H'] },
    escalation: [
      { after: 'PT1S', to: 'boss' },
      { after: 'PT1H', to: 'director' },
    ],
  };
  await requester.create({ id: 'chased', approvals: [approval('a', ['slow'], reminderPolicy)] });
  await mailTo('slow', 'Your turn');
  const redis = new Redis(app.env.REDIS_URL);
  expect(
    await redis.del(await redis.keys(`${app.env.COUNTERSIGN_PREFIX}:*`)).finally(() => redis.disconnect()),
  ).toBeGreaterThan(0);
  await Promise.all([mailTo('slow', 'Overdue'), mailTo('boss', 'Escalated to you')]);
  expect([await kinds('slow'), (await stored('chases', { 'turn.cycleId': 'chased' })).length]).toEqual([
    ['your_turn', 'reminder', 'overdue'],
    1,
  ]);
  await slow.sign('chased', 'a');
  await mailTo('requester', 'Approved: chased');
  expect([await stored('chases', { 'turn.cycleId': 'chased' }), await kinds('director')]).toEqual([[], []]);
});

it('shows admins a turn that reaches no one, and sends one mail for 500 turns once it does', async () => {
  const file = exchangeText({ cycles: 500, seed: 77 }).replace(
    /(APPROVAL_PERSON_ORGANIZATION\()#\d+/g,
    '$1#100',
  );
  const { cycles } = await requester.import(file);
  const party = cycles[0].approvals[1].approvers[0].party.id;
  expect((await app.admin.read('/v1/overview')).unreached).toMatchObject([{ party, turns: 500 }]);
  await app.user('onlooker', ['viewer'], { parties: [party] });
  expect((await app.admin.read('/v1/overview')).unreached).toMatchObject([{ party }]);
  await app.user('busy', ['approver'], { parties: [party] });
  await mailTo('busy', '480 more');
  await requester.import(file.replaceAll('G77-', 'G78-'));
  await until(() => subjects('busy').length > 1);
  expect([subjects('busy'), (await app.admin.read('/v1/overview')).unreached]).toEqual([
    Array(2).fill('500 approvals are waiting for you'),
    [],
  ]);
});

it('loses nothing while SMTP fails, and resends under the same Message-ID', async () => {
  await users('patient');
  smtp.failing = true;
  await requester.create({ id: 'outage', approvals: [approval('a', ['patient'])] });
  const refused = await until(() => smtp.refused.find(({ to }) => to.text.includes('patient')));
  smtp.failing = false;
  expect((await mailTo('patient', 'Your turn')).messageId).toBe(refused.messageId);
});

it('holds mail in quiet hours, and lets it go when they are lifted', async () => {
  const [sleeper] = await users('sleeper');
  await sleeper.callOrThrow('PUT', '/v1/users/sleeper/preferences', {
    quietHours: { from: inHours(-1).slice(11, 16), to: inHours(2).slice(11, 16) },
  });
  await requester.create({ id: 'quiet', approvals: [approval('a', ['sleeper'])] });
  await until(async () => (await stored('mailboxes', { _id: 'sleeper', putOff: true })).length > 0);
  expect(subjects('sleeper')).toEqual([]);
  await sleeper.callOrThrow('PUT', '/v1/users/sleeper/preferences', {});
  await mailTo('sleeper', 'Your turn');
});

it('mails no decision that no longer stands, and nothing of a restricted cycle to one who has left it', async () => {
  const [owl, signer] = await Promise.all([app.user('owl', ['requester', 'approver']), app.user('signer')]);
  await requester.create({ id: 'secret', restricted: true, approvals: [approval('a', ['owl', 'signer'])] });
  await mailTo('owl', 'Your turn');
  await owl.callOrThrow('PUT', '/v1/users/owl/preferences', {
    quietHours: { from: inHours(-1).slice(11, 16), to: inHours(2).slice(11, 16) },
  });
  await requester.callOrThrow('DELETE', '/v1/cycles/secret/approvals/a/approvers/owl');
  for (const id of ['undone', 'standing']) {
    await owl.create({ id, approvals: [approval('a', ['signer'])] });
    await signer.sign(id, 'a');
  }
  await owl.callOrThrow('POST', '/v1/cycles/undone/approvals/a/withdraw');
  await until(async () => (await kinds('owl')).length === 4);
  await owl.callOrThrow('PUT', '/v1/users/owl/preferences', {});
  const { text } = await mailTo('owl', 'Approved: standing');
  expect([await kinds('owl'), text]).toEqual([
    expect.arrayContaining(['turn_ended', 'decided']),
    expect.not.stringMatching(/undone|secret/),
  ]);
});

it('tells the requester of a stalled cycle, a failed import, and a concession that is running out or has', async () => {
  await requester.create({ id: 'lonely', approvals: [approval('a')] });
  await requester.import('not a STEP file');
  await requester.create({
    id: 'brief',
    approvals: [
      approval('c', ['requester'], {
        concession: { effectivity: { from: '2026-01-01', to: inHours(1 / 1000) } },
      }),
    ],
  });
  await requester.sign('brief', 'c');
  for (const words of [
    "Why: 'a' has no approver",
    'Why: test.stp: this is not a STEP file',
    'Concession about to expire: brief',
    'Coverage lost: brief',
  ])
    expect(await mailTo('requester', words)).toBeTruthy();
});

describe('someone on leave', () => {
  it('is stood in for along a chain of delegates, who sign in their own name, and never in a loop', async () => {
    const [away, deputy, third] = await users('away', 'deputy', 'third');
    await requester.create({
      id: 'leave',
      restricted: true,
      approvals: [approval('a', ['away']), approval('b', ['away'])],
    });
    const { id } = await away.callOrThrow('POST', '/v1/users/away/delegations', {
      to: 'deputy',
      until: inHours(5),
    });
    await deputy.callOrThrow('POST', '/v1/users/deputy/delegations', { to: 'third', until: inHours(1) });
    expect(
      (await third.post('/v1/users/third/delegations', { to: 'away', until: inHours(9) })).body.code,
    ).toBe('delegation_loop');
    expect(
      (await third.post('/v1/users/third/delegations', { to: 'away', from: inHours(2), until: inHours(9) }))
        .status,
    ).toBe(201);
    await mailTo('third', 'Asked of: away');
    expect((await third.read('/v1/inbox')).items).toMatchObject(
      Array(2).fill({ onBehalfOf: { id: 'away' } }),
    );
    expect((await third.sign('leave', 'a')).body.approvals[0].approvers[0]).toMatchObject({
      party: { id: 'away' },
      signedBy: { id: 'third' },
      onBehalfOf: { id: 'away' },
    });
    await away.callOrThrow('DELETE', `/v1/users/away/delegations/${id}`);
    expect((await third.sign('leave', 'b')).status).toBe(404);
  });

  it('can be replaced by the requester', async () => {
    const [, instead] = await users('gone', 'instead');
    await requester.create({ id: 'reassigned', approvals: [approval('a', ['gone'])] });
    await mailTo('gone', 'Your turn');
    expect((await app.cli(['reassign', 'reassigned', 'a', 'gone', 'instead'], requester)).code).toBe(0);
    await Promise.all([mailTo('gone', 'No longer needs you'), mailTo('instead', 'Your turn')]);
    expect((await instead.sign('reassigned', 'a')).body.status).toBe('approved');
  });
});

it('calls a cycle from a template after the items given only if it is about them', async () => {
  const titles = [];
  for (const [id, items] of [
    ['any', []],
    ['fixed', [{ id: 'OWN' }]],
  ]) {
    await requester.callOrThrow('POST', '/v1/templates', {
      id,
      cycle: { approvals: [approval('a', ['x'], { items })] },
    });
    titles.push(
      (await requester.callOrThrow('POST', `/v1/templates/${id}/cycles`, { items: [{ id: 'P' }] })).title,
    );
  }
  expect(titles).toEqual(['any: P', 'fixed']);
});

it('keeps duties apart in a cycle from a template', async () => {
  const [maker, checker] = await users('maker', 'checker');
  const cycle = { approvals: ['maker', 'checker', 'requester'].map((id) => approval(id, [id])) };
  await requester.callOrThrow('POST', '/v1/templates', {
    id: 'four-eyes',
    cycle: { approvals: [approval('old')] },
  });
  expect((await requester.callOrThrow('POST', '/v1/templates', { id: 'four-eyes', cycle })).version).toBe(2);
  expect(
    (await app.cli(['start', '--template', 'four-eyes', '--item', 'P', '--id', 'duties'], requester)).code,
  ).toBe(0);
  await checker.callOrThrow('POST', '/v1/users/checker/delegations', { to: 'maker', until: inHours(1) });
  await maker.sign('duties', 'maker');
  expect([
    (await maker.sign('duties', 'checker')).body.code,
    (await requester.sign('duties', 'requester')).body.code,
  ]).toEqual(Array(2).fill('separation_of_duties'));
  expect((await checker.sign('duties', 'checker')).status).toBe(201);
});

describe('holds, cancelling and accepting', () => {
  let inspector, owner;
  beforeAll(async () => {
    [inspector, owner] = await Promise.all([
      app.user('inspector', ['quality']),
      app.user('owner', ['requester']),
    ]);
  });
  const noticesOf = (userId, filter) => stored('notices', { userId, ...filter });
  const run = async (user, ...args) => {
    const { code, stdout, stderr } = await app.cli(args, user);
    expect([code, stderr]).toEqual([0, '']);
    return stdout;
  };

  it('tells of a hold and of its lifting, but not whoever acted, and does not call a held item approved', async () => {
    const [finder] = await users('finder');
    const item = { id: 'H&<b>1', version: 'A' };
    await owner.create({ id: 'held', approvals: [approval('a', ['finder'], { items: [item] })] });
    const reason = '<b>Cracked</b>\r\nat the lug';
    const hold = JSON.parse(
      await run(finder, 'hold', 'place', item.id, '--version', 'A', '--reason', reason, '--json'),
    );
    for (const user of ['inspector', 'owner']) {
      const { text, html } = await mailTo(user, 'On hold: H&<b>1 A');
      expect(text).toContain('Why: finder: <b>Cracked</b> at the lug');
      expect(text).toContain('/items?id=H%26%3Cb%3E1&version=A');
      expect(html).not.toContain('<b>');
    }
    await finder.sign('held', 'a');
    expect((await mailTo('owner', 'Approved, but may not ship: held')).text).toContain(
      'May not ship: H&<b>1 A',
    );
    const [ofItem, ofCycle, list] = await Promise.all([
      run(owner, 'status', '--item', item.id, '--version', 'A'),
      run(owner, 'status', 'held'),
      run(owner, 'hold', 'list', item.id),
    ]);
    expect(ofItem).toMatch(
      new RegExp(`is on hold by finder.*hold ${hold.id}\\n\\nIn its favour:\\n.*approved by finder`),
    );
    expect(ofCycle).toMatch(/Its items:\nH&<b>1 A {2}○ not yet approved\n.*is on hold by finder/);
    expect(list).toMatch(new RegExp(`${hold.id} .* active +finder`));

    await run(inspector, 'hold', 'lift', hold.id, '--reason', 'Only a scratch');
    for (const user of ['finder', 'owner'])
      expect((await mailTo(user, 'Hold lifted: H&<b>1 A')).text).toContain('Why: inspector: Only a scratch');
    expect([
      await noticesOf('finder', { kind: 'hold_placed' }),
      await noticesOf('inspector', { kind: 'hold_lifted' }),
    ]).toEqual([[], []]);
  });

  it('tells a rejecter once that a cancelled rejection is a hold, and outsiders nothing of a restricted cycle', async () => {
    const [agrees, objects] = await users('agrees', 'objects');
    const outsider = await app.user('outsider', ['requester']);
    for (const [id, restricted] of [
      ['sealed', true],
      ['public', false],
    ]) {
      const items = [1, 2, 3].map((n) => ({ id: `${id}-${n}` }));
      await outsider.create({ id: `beside-${id}`, approvals: [approval('a', ['nobody'], { items })] });
      await owner.create({ id, restricted, approvals: [approval('a', ['agrees', 'objects'], { items })] });
      await agrees.sign(id, 'a');
      await objects.sign(id, 'a', { decision: 'reject', comment: `Porous ${id}` });
      await run(owner, 'cancel', id, '--reason', `Given up ${id}`);
      const { text } = await mailTo('objects', `now stands as a hold in your name: ${id}`);
      expect(text).toContain(`("Porous ${id}"), and the request was then taken back`);
      expect((await mailTo('agrees', `Cancelled: ${id}`)).text).toContain(`Why: Given up ${id}`);
      expect(await noticesOf('objects', { cycleId: id, kind: 'rejection_held' })).toHaveLength(1);
      expect(await noticesOf('owner', { cycleId: id, kind: { $in: ['cancelled', 'hold_placed'] } })).toEqual(
        [],
      );
    }
    const [hold] = (await objects.read('/v1/holds?item=sealed-1')).items;
    await app.admin.callOrThrow('POST', `/v1/holds/${hold.id}/lift`, { reason: 'Recast sealed' });
    await Promise.all(['objects', 'owner'].map((user) => mailTo(user, 'Recast sealed')));
    for (const user of ['inspector', 'outsider']) {
      await mailTo(user, 'On hold: public');
      expect(await noticesOf(user, { cycleId: 'public' })).toHaveLength(1);
      expect(JSON.stringify(await noticesOf(user))).not.toContain('sealed');
    }
  });

  it("passes a file's cycle only once it is accepted, tells its requester, and fails it when it is superseded", async () => {
    const required = ({ id }) => app.cli(['status', id, '--require', 'positive'], owner);
    const [cycle] = (await owner.import(releaseFile('UNSIGNED'))).cycles;
    expect(await required(cycle)).toMatchObject({
      code: 1,
      stdout: expect.stringContaining('approved, but not accepted'),
    });
    await run(inspector, 'accept', cycle.id, '--reason', 'Seen on paper');
    expect((await mailTo('owner', 'File accepted')).text).toContain('Why: Seen on paper');
    expect(await required(cycle)).toMatchObject({
      code: 0,
      stdout: expect.stringContaining('Accepted by inspector'),
    });

    const [earlier] = (await owner.import(releaseFile('RESTATED', { approver: 'Supplier' }))).cycles;
    expect(await run(owner, 'status', '--item', 'RESTATED', '--version', 'A')).toMatch(
      /Rests on:\n.*approved by Supplier.*\n\nWarnings:\n.*no one has signed or accepted it here/,
    );
    const [later] = (
      await owner.import(releaseFile('RESTATED', { approver: 'Supplier', status: 'withdrawn', day: 9 }))
    ).cycles;
    expect(await required(earlier)).toMatchObject({
      code: 1,
      stdout: expect.stringContaining(`Superseded by ${later.id}`),
    });
  });

  it('removes an approver with a reason, and prints periods and serial ranges', async () => {
    await owner.create({
      id: 'trimmed',
      approvals: [
        approval('a', ['one', 'two'], { effectivity: { from: '2026-01-01', to: '2099-01-01' } }),
        approval('c', ['one'], {
          items: [{ id: 'RANGED' }],
          concession: { serialRanges: [{ from: '0010', to: '0020' }] },
        }),
      ],
    });
    const text = await run(owner, 'remove-approver', 'trimmed', 'a', 'two', '--reason', 'Not affected');
    expect(text).toMatch(/from 2026-01-01 to 2099-01-01[^]*serial ranges: 0010 to 0020/);
    expect((await owner.read('/v1/cycles/trimmed/history')).items.at(-1).command).toMatchObject({
      partyId: 'two',
      reason: 'Not affected',
    });
  });
});

it('keeps control characters out of a display name, and direction overrides out of a file name', async () => {
  const user = await app.user('named', ['requester'], { name: 'Design\u001b[2J\u0007\r\n\u202eoffice' });
  await user.callOrThrow(
    'POST',
    `/v1/imports?name=${encodeURIComponent('lug\u202epts.exe')}`,
    'no exchange file',
  );
  const mail = await mailTo('named', 'lug_pts.exe');
  expect([mail.to.value, mail.greeting]).toEqual([
    [{ name: 'Design [2J office', address: 'named@example.com' }],
    '[127.0.0.1]',
  ]);
});

it('sends one mail through a relay that is slow to accept it, and keeps its lease meanwhile', async () => {
  const mailbox = async () => (await stored('mailboxes', { _id: 'relayed' }))[0];
  await until(async () => (await mailbox()).dueAt - slowMail.firstLease > 14_000);
  expect(await mailbox()).not.toHaveProperty('failures');
  slowMail.accept();
  await until(async () => (await mailbox()).mailedThrough === 1);
  expect([subjects('relayed').length, (await mailbox()).dueAt]).toEqual([1, undefined]);
});
