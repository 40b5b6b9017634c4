import { readFileSync } from 'node:fs';
import { Browser, accessibilityIssues, clickButton, waitForText } from '../harness/browser.js';
import { approval, approvalOf } from '../harness/client.js';
import { Instance } from '../harness/instance.js';
import { releaseFile, zipOf } from '../harness/step-files.js';
import { until } from '../harness/wait.js';

const PASSWORD = 'a long enough password';
let app, browser, design, stress;
beforeAll(async () => {
  [app, browser] = await Promise.all([Instance.start(), Browser.start()]);
  [design, stress] = await Promise.all([app.user('design'), app.user('stress')]);
  await app.admin.callOrThrow('PUT', '/v1/users/stress/password', { password: PASSWORD });
});
afterEach(async () => expect(await browser.reset()).toEqual([]));
afterAll(() => Promise.all([app.close(), browser.chromium.close()]));

const visit = (user, path = '/') => browser.open(`${app.url}${path}#token=${user.token}`);
const cycle = (id) => app.admin.read(`/v1/cycles/${encodeURIComponent(id)}`);

it('takes an approver from the link in a mail through sign-in to a signature, by keyboard', async () => {
  const [id, title] = ['a/b 100%?', '<img src=x onerror=alert(1)>'];
  await app.admin.create({
    id,
    title,
    reauthenticate: true,
    approvals: [approval('__proto__', ['stress']), approval('b', ['other'])],
  });
  const page = await browser.open(`${app.url}/cycles/${encodeURIComponent(id)}?approval=__proto__`);
  expect(await accessibilityIssues(page, 'sign-in')).toEqual([]);
  for (const text of ['stress@example.com', PASSWORD])
    await page.keyboard.press('Tab').then(() => page.keyboard.type(text));
  await page.keyboard.press('Enter');
  await page.getByRole('heading', { name: title }).waitFor();
  await waitForText(page, 'Your turn');
  for (
    let tabs = 0;
    tabs < 30 && (await page.evaluate('document.activeElement.textContent')) !== 'Approve';
    tabs++
  )
    await page.keyboard.press('Tab');
  await page.keyboard.press('Enter');
  await page.getByLabel('Your password').fill('not the password');
  await page.keyboard.press('Enter');
  await waitForText(page, 'The password is wrong');
  expect(await accessibilityIssues(page, 'signing')).toEqual([]);
  await page.getByLabel('Your password').fill(PASSWORD);
  await page.keyboard.press('Enter');
  await waitForText(page, '1 signature recorded');
  expect((await cycle(id)).approvals[0].status).toBe('approved');
});

it('shows turns as they begin, signs several at once, and wants a reason to reject', async () => {
  const page = await visit(design);
  await waitForText(page, 'Nothing waits for you');
  for (const id of ['one', 'two', 'three'])
    await app.admin.create({ id, title: `Cycle ${id}`, approvals: [approval('a', ['design'])] });
  await clickButton(page.getByRole('group', { name: /Cycle three/ }), 'Reject');
  await clickButton(page, 'Sign as design');
  await page.getByLabel('Reason').fill('Too thin');
  await clickButton(page, 'Sign as design');
  await page.getByRole('link', { name: /Cycle three/ }).waitFor({ state: 'detached' });
  await page.getByLabel('Select all').click();
  await clickButton(page.getByRole('group', { name: 'Sign the selected' }), 'Approve');
  await clickButton(page, 'Sign as design');
  await waitForText(page, '2 signatures recorded');
  const signed = await Promise.all(['one', 'two', 'three'].map(cycle));
  expect(
    signed.map(({ approvals: [{ approvers }] }) => [approvers[0].decision, approvers[0].comment]),
  ).toEqual([
    ['approve', undefined],
    ['approve', undefined],
    ['reject', 'Too thin'],
  ]);
});

it('refuses a signature on terms that changed while the dialog was open', async () => {
  await app.admin.create({
    id: 'stale',
    approvals: [approval('c', ['design'], { items: [{ id: 'P' }], concession: { quantity: 1 } })],
  });
  const page = await visit(design, '/cycles/stale');
  await clickButton(page, 'Approve');
  await app.admin.callOrThrow('POST', '/v1/cycles/stale/approvals/c/amend', {
    concession: { quantity: 500 },
  });
  await waitForText(page, '0 of 500 used');
  await clickButton(page, 'Sign as design');
  await waitForText(page, 'it has changed since you opened it');
  expect((await cycle('stale')).status).toBe('not_yet_approved');
});

it("does not take a proxy's page for a recorded signature", async () => {
  await app.admin.create({ id: 'proxied', approvals: [approval('a', ['stress'])] });
  const page = await visit(stress, '/cycles/proxied');
  await page.route('**/sign-offs', (route) =>
    route.fulfill({ contentType: 'text/html', body: '<h1>Sign in</h1>' }),
  );
  await clickButton(page, 'Approve');
  await clickButton(page, 'Sign as stress');
  await waitForText(page.getByRole('dialog'), 'Countersign cannot be reached');
  expect(await page.getByText('signature recorded').count()).toBe(0);
});

it('shows a deadlock before saving, keeps a template, and manages the cycle that it starts', async () => {
  const page = await visit(app.admin, '/new');
  await clickButton(page, 'Add a step');
  for (const [at, who] of ['design', 'stress'].entries()) {
    const step = page.getByRole('group', { name: `Step ${at + 1}` });
    await step.getByLabel('Name').fill(`Check by ${who}`);
    await step.getByLabel('Add an approver').selectOption(who);
  }
  await clickButton(page, 'Add a rule');
  await clickButton(page, 'Add a rule');
  const rule = page.getByRole('group', { name: 'Rule 2' });
  await rule.getByLabel('This step').selectOption('step-2');
  await rule.getByLabel('That step').selectOption('step-1');
  await page
    .getByRole('alert')
    .filter({ hasText: /deadlock.*Check by design -> Check by stress/ })
    .waitFor();
  expect(await accessibilityIssues(page, 'deadlock')).toEqual([]);
  await clickButton(rule, 'Remove this rule');
  await clickButton(page, 'Save as a template');
  await page.getByLabel("Template's name").fill('two-checks');
  await clickButton(page.getByRole('dialog'), 'Save as a template');
  await page.getByRole('dialog').waitFor({ state: 'detached' });

  await page.reload();
  await page.getByLabel('Start from').selectOption('two-checks');
  await page.getByLabel('Part numbers').fill('BR-7');
  await clickButton(page, 'Start the cycle');
  await waitForText(page, 'is waiting for design');
  const act = async (label, field, text) => {
    await clickButton(page, label);
    await page.getByRole('dialog').getByLabel(field).fill(text);
    await clickButton(page.getByRole('dialog'), label);
    await page.getByRole('dialog').waitFor({ state: 'detached' });
  };
  await act('Reassign', 'Ask in place', 'stress');
  await waitForText(page, 'Turn: stress');
  await act('Withdraw', 'Reason', 'Sent in error');
  await waitForText(page, 'Stalled');
  await clickButton(page.locator('.graph'), /^Check by design/);
  await act('Reopen', 'Reason', 'Sent again');
  await page.getByRole('heading', { name: 'Round 2' }).waitFor();
  await page.getByText('Export', { exact: true }).click();
  const [download] = await Promise.all([
    page.waitForEvent('download'),
    page.getByRole('link', { name: 'STEP, PDM schema' }).click(),
  ]);
  expect(readFileSync(await download.path(), 'utf8')).toContain('BR-7');
});

it('imports a zip and a broken file, with the line of each finding, and finds what came', async () => {
  const [release, boilerplate] = ['hinge-release', 'cad-export'].map((name) =>
    readFileSync(`examples/${name}.stp`),
  );
  const page = await visit(app.admin, '/imports');
  await page.locator('[type=file]').setInputFiles([
    {
      name: 'both.zip',
      mimeType: 'application/zip',
      buffer: await zipOf({ 'release.stp': release, 'cad.stp': boilerplate }),
    },
    { name: 'cut.stp', mimeType: 'text/plain', buffer: release.subarray(0, 1500) },
  ]);
  await waitForText(page, '2 of 3 files read, 1 failed');
  for (const name of ['cut.stp', 'cad.stp']) await page.locator('summary', { hasText: name }).click();
  await page.getByRole('row', { name: /^Error \d+ / }).waitFor();
  await page.locator('.badge.boilerplate').first().waitFor();
  expect(await accessibilityIssues(page, 'imported')).toEqual([]);
  await page.getByRole('link', { name: 'Cycles' }).click();
  await page.getByLabel('Part, person or title').fill('chief');
  await clickButton(page, 'Search');
  await until(async () => (await page.locator('tbody tr').count()) === 1);
  expect(await page.locator('tbody tr').textContent()).toContain('HG-200');
});

it('plots readings in any unit against their band, and drafts a concession from a bad one', async () => {
  const read = (value, unit, day) => ({
    form: 'numeric',
    role: 'actual',
    value,
    unit,
    createdAt: `2026-03-0${day}`,
  });
  const values = [
    { form: 'range', role: 'required', lower: 25, upper: 26, unit: 'mm' },
    read(1, 'in', 1),
    read(26.2, 'mm', 2),
  ];
  await app.admin.callOrThrow('POST', '/v1/properties', {
    subject: { id: 'SH-1' },
    property: 'Diameter',
    values,
  });
  const page = await visit(app.admin, '/items?id=SH-1');
  await waitForText(page, 'May not ship');
  await page.getByRole('img', { name: 'Diameter: 2 readings, 1 outside the band' }).waitFor();
  await clickButton(page, 'Draft a concession');
  await page.getByLabel('Why it is acceptable').fill('The bearing is matched to it');
  await page.getByLabel('Approvers').fill('design');
  await clickButton(page.getByRole('dialog'), 'Draft a concession');
  await waitForText(page, 'Evidence: SH-1, Diameter 26.2 mm');
  expect(approvalOf(await cycle(page.url().split('/').at(-1)), 'concession').approvers[0].turn).toBe(true);
});

it('keeps settings, and lets an admin manage users, webhooks and dead letters', async () => {
  const submit = async (page, label, fields = {}) => {
    await clickButton(page, label);
    const dialog = page.getByRole('dialog', { name: new RegExp(label) });
    for (const [name, text] of Object.entries(fields))
      await dialog.getByLabel(name, { exact: true }).fill(text);
    await clickButton(dialog, label);
    await dialog.waitFor({ state: 'detached' });
  };
  const own = await visit(stress, '/settings');
  await own.getByLabel('Reminders').uncheck();
  await clickButton(own, 'Save');
  await waitForText(own, 'Saved.');
  await submit(own, 'Delegate', { 'To the user': 'design', Until: '2999-01-01' });
  expect((await stress.read('/v1/users/stress/preferences')).muted).toEqual(['reminder']);
  expect((await stress.read('/v1/users/stress/delegations')).items).toMatchObject([{ to: 'design' }]);
  await own.getByRole('link', { name: 'Access' }).click();
  await submit(own, 'Issue a token', { 'What it is for': 'build' });
  const token = await own.locator('.secret').textContent();
  expect((await app.cli(['inbox'], { token })).code).toBe(0);

  const page = await visit(app.admin, '/settings/users');
  await submit(page, 'Add a user', {
    'User id': 'buyer',
    Name: 'Purchasing',
    'Mail address': 'buyer@example.com',
    "Another party's id (optional)": 'file:x',
  });
  expect(await app.admin.read('/v1/users/buyer')).toMatchObject({ roles: ['approver'], parties: ['file:x'] });
  await page.getByRole('link', { name: 'Webhooks' }).click();
  await clickButton(page, 'Add a webhook');
  await page.getByLabel('URL').fill(`${app.url}/hook`);
  await clickButton(page.getByRole('dialog'), 'Add a webhook');
  await page
    .getByRole('dialog')
    .getByRole('alert')
    .filter({ hasText: /private|public/ })
    .waitFor();
  await page.keyboard.press('Escape');
  await app.externalKafka.publish('sign-offs', { value: 'not JSON' });
  await page.getByRole('link', { name: 'Dead letters' }).click();
  await submit(page, 'Replay');
  await until(async () =>
    (await app.admin.read('/v1/dead-letters')).items.some(({ replayedAt }) => replayedAt),
  );
  expect(await accessibilityIssues(page, 'dead-letters')).toEqual([]);
});

it('signs with a concession only once one is granted, and shows its terms to whoever grants it', async () => {
  const items = [{ id: 'CN-1' }];
  await app.admin.create({
    id: 'accept',
    title: 'Accept',
    approvals: [approval('a', ['design'], { items })],
  });
  await app.admin.create({
    id: 'permit',
    title: 'Permit',
    approvals: [approval('c', ['design'], { items, concession: { lots: ['L-77'] } })],
  });
  const page = await visit(design);
  await clickButton(page.getByRole('group', { name: /Accept/ }), 'With concession');
  await waitForText(page, 'No concession has been granted');
  await clickButton(page, 'Cancel');
  await clickButton(page.getByRole('group', { name: /Permit/ }), 'Approve');
  await waitForText(page.getByRole('dialog'), 'L-77');
  await clickButton(page, 'Sign as design');
  await waitForText(page, '1 signature recorded');
  await clickButton(page.getByRole('group', { name: /Accept/ }), 'With concession');
  await page.getByLabel('Concession', { exact: true }).selectOption({ label: 'Permit' });
  await clickButton(page, 'Sign as design');
  await waitForText(page, 'Approved with concession: 1 signature');
  expect((await cycle('accept')).approvals[0].approvers[0].concession).toEqual({
    cycleId: 'permit',
    approvalId: 'c',
  });
});

it('takes back "may ship" when it can no longer ask', async () => {
  await app.admin.create({ id: 'fine', approvals: [approval('a', ['admin'], { items: [{ id: 'OK-1' }] })] });
  await app.admin.sign('fine', 'a');
  const page = await visit(app.admin, '/items?id=OK-1');
  await waitForText(page, 'May ship');
  await page.context().setOffline(true);
  await waitForText(page, 'Countersign cannot be reached');
  await page.getByRole('heading', { name: 'May ship' }).waitFor({ state: 'detached' });
  expect(await accessibilityIssues(page, 'offline')).toEqual([]);
});

describe('what stops an item', () => {
  const GREEN = '.good.approved, .good.covered, .node.good, .verdict.good, .note.good';
  const release = async (id, items, more = {}) => {
    await app.admin.create({
      id,
      approvals: [approval('a', ['design'], { items: items.map((one) => ({ id: one })), ...more })],
    });
    await design.sign(id, 'a');
  };
  const buttons = (page, name) => page.getByRole('button', { name, exact: true }).count();
  const withReason = async (page, label, reason) => {
    await clickButton(page, label);
    const dialog = page.getByRole('dialog');
    await dialog.getByLabel('Reason').fill(reason);
    await clickButton(dialog, label);
    await dialog.waitFor({ state: 'detached' });
  };
  const issuesAtBothWidths = async (page, name) => {
    const issues = await accessibilityIssues(page, name);
    await page.setViewportSize({ width: 375, height: 740 });
    return [...issues, ...(await accessibilityIssues(page, `${name}-phone`))];
  };
  let inspector, owner;
  beforeAll(async () => {
    [inspector, owner] = await Promise.all([
      app.user('inspector', ['quality']),
      app.user('owner', ['requester']),
    ]);
  });

  it('puts an item on hold, shows nothing green meanwhile, and offers to lift it only to those who may', async () => {
    await release('held', ['HD-1']);
    const other = await visit(owner, '/cycles/held');
    await other.locator('.page-head .good.approved').waitFor();
    const page = await visit(design, '/items?id=HD-1');
    await waitForText(page, 'Rests on');
    await withReason(page, 'Put on hold', '<b>Cracked</b> at the lug');
    await page.getByRole('heading', { name: 'May not ship' }).waitFor();
    await waitForText(page, 'Placed by');
    expect(await issuesAtBothWidths(page, 'held-item')).toEqual([]);
    for (const [path, text] of [
      ['/cycles/held', 'on hold by design: <b>Cracked</b>'],
      ['/cycles/held/record', 'on hold by design'],
      ['/cycles?q=held', 'HD-1'],
      ['/items?id=HD-1', 'Placed by'],
    ]) {
      await other.goto(app.url + path);
      await waitForText(other, text);
      await other.locator('.badge.approved').first().waitFor();
      expect([path, await other.locator(GREEN).count(), await buttons(other, 'Lift')]).toEqual([path, 0, 0]);
    }
    await withReason(page, 'Lift', 'Only a scratch');
    await page.getByRole('heading', { name: 'May ship' }).waitFor();
    await waitForText(page, 'Only a scratch');
    const viewer = await visit(await app.user('reader', ['viewer']), '/items?id=HD-1');
    await waitForText(viewer, 'Rests on');
    expect(await buttons(viewer, 'Put on hold')).toBe(0);
  });

  it('shows no green above a failing value, a rejection elsewhere, a lapsed concession or unchecked items', async () => {
    await Promise.all([
      release('failing', ['ST-1']),
      release('contested', ['ST-2']),
      release('lapsed', ['ST-3'], {
        concession: {
          effectivity: { from: '2020-01-01', to: '2020-02-01' },
          serialRanges: [{ from: '0010', to: '0020' }],
        },
      }),
      release('expired', ['ST-4'], { effectivity: { from: '2020-01-01', to: '2020-02-01' } }),
      release(
        'many',
        Array.from({ length: 12 }, (_, at) => `MANY-${at}`),
      ),
      app.admin.create({
        id: 'objection',
        approvals: [approval('a', ['design'], { items: [{ id: 'ST-2' }] })],
      }),
      app.admin.callOrThrow('POST', '/v1/properties', {
        subject: { id: 'ST-1' },
        property: 'Bore',
        values: [
          { form: 'range', role: 'required', lower: 1, upper: 2, unit: 'mm' },
          { form: 'numeric', role: 'actual', value: 9, unit: 'mm' },
        ],
      }),
    ]);
    await design.sign('objection', 'a', { decision: 'reject', comment: 'Too thin' });
    const page = await visit(owner);
    await waitForText(page, 'Nothing waits for you');
    for (const [id, ...texts] of [
      ['failing', 'May not ship'],
      ['contested', 'May not ship', 'was rejected by design'],
      ['lapsed', 'May not ship', '0010 to 0020'],
      ['expired', 'May not ship', '1 Jan 2020 to 1 Feb 2020'],
      ['many', /^May ship$/, 'Not checked here: 2 more items'],
    ]) {
      await page.goto(`${app.url}/cycles/${id}`);
      for (const text of texts) await waitForText(page, text);
      const green = await page.locator(GREEN).allTextContents();
      expect([id, green]).toEqual([id, id === 'many' ? Array(10).fill('May ship') : []]);
      expect(await buttons(page, 'Cancel cycle')).toBe(0);
    }
  });

  it("lets quality accept a file's cycle, and shows one that is superseded", async () => {
    const [{ id }] = (await owner.import(releaseFile('FL-1'))).cycles;
    const own = await visit(owner, `/cycles/${id}`);
    await waitForText(own, 'May not ship');
    await waitForText(own, 'Not accepted');
    expect([await own.locator(GREEN).count(), await buttons(own, 'Accept')]).toEqual([0, 0]);
    const page = await visit(inspector, `/cycles/${id}`);
    await waitForText(page, 'May not ship');
    expect(await issuesAtBothWidths(page, 'not-accepted')).toEqual([]);
    await withReason(page, 'Accept', 'Seen on paper');
    await waitForText(page, 'Accepted by inspector');
    await waitForText(page, 'accepted what the file states. Reason: Seen on paper');
    await page.locator('.page-head .good.approved').waitFor();
    expect(await buttons(page, 'Accept')).toBe(0);

    const [earlier] = (await owner.import(releaseFile('FL-2', { approver: 'Supplier' }))).cycles;
    await own.goto(`${app.url}/items?id=FL-2&version=A`);
    await waitForText(own, 'no one has signed or accepted it here');
    expect(await accessibilityIssues(own, 'warned-item')).toEqual([]);
    await owner.import(releaseFile('FL-2', { approver: 'Supplier', status: 'withdrawn', day: 9 }));
    await own.goto(`${app.url}/cycles/${earlier.id}/record`);
    await waitForText(own, 'Open the later cycle');
    await waitForText(own, 'May not ship');
    expect(await own.locator(GREEN).count()).toBe(0);
    expect(await issuesAtBothWidths(own, 'superseded')).toEqual([]);
  });

  it('removes an approver and cancels a cycle, each with a reason, and words both in the history', async () => {
    const items = [{ id: 'CX-1' }];
    await owner.create({
      id: 'given-up',
      separationOfDuties: true,
      approvals: [approval('a', ['design', 'absent'], { items }), approval('b', ['stress'], { items })],
    });
    await design.sign('given-up', 'a');
    await stress.sign('given-up', 'b', { decision: 'reject', comment: 'Porous' });
    const own = await visit(owner, '/cycles/given-up?approval=a');
    await own.getByRole('button', { name: 'Reassign' }).waitFor();
    expect(await buttons(own, 'Remove')).toBe(0);
    const page = await visit(inspector, '/cycles/given-up?approval=a');
    await withReason(page, 'Remove', 'Not affected');
    await waitForText(page, 'inspector removed the approver absent. Reason: Not affected');
    await withReason(own, 'Cancel cycle', 'Redesigned');
    await waitForText(own, /cancelled the cycle\. Reason: Redesigned\..*goes on as a hold on CX-1/);
    await waitForText(own, 'is on hold by stress');
    expect(await buttons(own, 'Cancel cycle')).toBe(0);
    expect(await issuesAtBothWidths(own, 'cancelled')).toEqual([]);
  });
});
