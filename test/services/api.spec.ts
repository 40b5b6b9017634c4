import { readFileSync } from 'node:fs';
import { ROUTES } from '#contracts';
import { EXAMPLE } from '../harness/cli.js';
import { approval, approvalOf, client, link } from '../harness/client.js';
import { Instance } from '../harness/instance.js';

const ROLES = ['admin', 'requester', 'approver', 'viewer', 'integration', 'quality'];
let app;
const as = {};
beforeAll(async () => {
  app = await Instance.start();
  for (const role of ROLES) as[role] = await app.user(`the-${role}`, [role]);
});
afterAll(() => app?.close());

describe('access', () => {
  const ALL = ROLES.join(' ');
  /** The roles for each route, listed independently of the contracts, so that a mistake in either fails the test. */
  const ROUTES_BY_ROLES = {
    public:
      'live ready openApi asyncApi getSession signInWithPassword signInWithToken tryExampleUser signOut startOidc finishOidc',
    [ALL]:
      'streamNotices getPreferences setPreferences listDelegations delegate endDelegation getOverview confirmIdentity setPassword exportCycle exportItem exportImport getCoverage getDocument listProperties getProperty listValues listClasses listLibraries listCycles getCycle getHistory getOutcome getItemStatus getInbox getImport getMe createToken listTokens revokeToken listHolds getHold',
    admin:
      'createWebhook listWebhooks getWebhook changeWebhook deleteWebhook rotateSecret listDeliveries redeliver verifyAudit listDeadLetters replayDeadLetter addClass addLibrary createUser listUsers getUser changeUser unpinOidcAccount',
    'admin requester quality':
      'listPeople reassign previewCycle saveTemplate listTemplates getTemplate startFromTemplate compareCycle getDifference mergeImport draftConcession amendConcession createCycle cancelCycle withdraw reopen recompute extendCycle addApproval addRelationship addApprover removeApprover createImport listImports createBatch addToBatch offerToBatch getBatch listBatchFiles',
    'admin approver integration': 'signOff',
    'admin quality': 'acceptCycle',
    'admin requester approver integration quality': 'placeHold liftHold',
    'admin requester integration quality': 'addValues useConcession',
    'admin requester approver quality': 'uploadDocument',
    'admin approver': 'evaluateCondition',
    'admin viewer': 'metrics',
  };
  const expected = Object.entries(ROUTES_BY_ROLES).flatMap(([roles, names]) =>
    names.split(' ').map((name) => [name, roles]),
  );

  it('is stated here for every route', () => {
    expect(expected.map(([name]) => name).sort()).toEqual(Object.keys(ROUTES).sort());
  });

  it.each(expected)('to %s is for: %s', async (name, roles) => {
    const { method, path } = ROUTES[name];
    const allowedRoles = [];
    for (const [role, user] of [['public', client(app.url)], ...Object.entries(as)]) {
      const { status, body } = await user.call(
        method,
        path.replace('{userId}', `the-${role}`).replace(/\{\w+\}/g, 'nothing'),
        method === 'GET' ? undefined : '{"unknown":1}',
      );
      expect([name, body.code]).not.toEqual([name, 'unknown_route']);
      expect(status).toBeLessThan(500);
      if (status !== 401 && status !== 403) allowedRoles.push(role);
    }
    expect(allowedRoles.join(' ')).toBe(roles === 'public' ? `public ${ALL}` : roles);
  });

  it('to change a cycle is for its requester and admins', async () => {
    const other = await app.user('other-requester', ['requester']);
    await as.requester.create({ id: 'own', approvals: [approval('a', ['x'])] });
    expect(await other.post('/v1/cycles/own/approvals/a/withdraw')).toMatchObject({
      status: 403,
      body: { code: 'forbidden' },
    });
    expect(
      (await as.requester.post('/v1/cycles/own/approvals/a/withdraw', { reason: 'wrong part' })).body.status,
    ).toBe('withdrawn');
    expect((await as.admin.post('/v1/cycles/own/approvals/a/reopen')).body.approvals[0]).toMatchObject({
      status: 'not_yet_approved',
      round: 2,
    });
  });

  it('to sign for someone else is for integrations alone', async () => {
    await as.requester.create({ id: 'proxy', approvals: [approval('a', ['x'])] });
    for (const user of [as.admin, as.approver])
      expect((await user.sign('proxy', 'a', { approver: 'x' })).status).toBe(403);
    expect((await as.approver.sign('proxy', 'a')).body.code).toBe('not_an_approver');
    expect(
      (await as.integration.sign('proxy', 'a', { approver: 'x' })).body.approvals[0].approvers[0],
    ).toMatchObject({ decision: 'approve', signedBy: { id: 'the-integration' } });
  });

  it("to a file's party comes only from an admin's link", async () => {
    const [cycle] = (await as.requester.import(readFileSync(EXAMPLE))).cycles;
    const { id, approvers } = approvalOf(cycle, 'Design');
    const namesake = await app.user('EW-1', ['approver'], { name: 'Design office' });
    expect((await namesake.sign(cycle.id, id)).body.code).toBe('not_an_approver');
    expect(
      (
        await as.admin.post('/v1/users', {
          id: approvers[0].party.id,
          name: 'n',
          email: 'n@example.com',
          roles: ['approver'],
        })
      ).status,
    ).toBe(422);
    await as.admin.callOrThrow('PATCH', '/v1/users/EW-1', { parties: [approvers[0].party.id] });
    expect((await namesake.sign(cycle.id, id)).status).toBe(201);
  });

  it('to a restricted cycle is for its participants, yet it counts for everyone', async () => {
    const items = [{ id: 'SECRET', version: '1' }];
    await as.requester.create({ id: 'open', approvals: [approval('a', ['the-approver'], { items })] });
    await as.approver.sign('open', 'a');
    await as.requester.create({
      id: 'closed',
      restricted: true,
      approvals: [approval('a', ['the-approver'], { items, purpose: 'hush' })],
    });
    const unknown = await as.viewer.get('/v1/cycles/never');
    for (const path of ['', '/history'])
      expect(await as.viewer.get(`/v1/cycles/closed${path}`)).toMatchObject({
        status: 404,
        body: unknown.body,
      });
    expect((await as.integration.sign('closed', 'a', { approver: 'the-approver' })).body).toEqual(
      (await as.integration.sign('never', 'a')).body,
    );
    const found = async (user) => (await user.read('/v1/cycles?q=secr')).items.map(({ id }) => id);
    expect(await Promise.all([as.viewer, as.approver, as.requester, as.admin].map(found))).toEqual([
      ['open'],
      ...Array(3).fill(['closed', 'open']),
    ]);
    expect(await as.viewer.read('/v1/items/status?id=SECRET&version=1')).toEqual({
      status: 'not_yet_approved',
      reasons: [{ code: 'restricted', message: expect.any(String) }],
      restsOn: [{ code: 'approved', cycleId: 'open', approvalId: 'a', message: expect.any(String) }],
      warnings: [],
      nonconformities: [],
    });
  });
});

describe('a token', () => {
  it('is stored hashed, and stops working once it is revoked or its user is switched off', async () => {
    const first = await app.user('leaver');
    const { id, token } = await first.callOrThrow('POST', '/v1/users/leaver/tokens', { name: 'laptop' });
    expect(JSON.stringify(await (await app.database()).collection('tokens').find().toArray())).not.toContain(
      token.slice(3),
    );
    expect((await as.approver.post('/v1/users/leaver/tokens')).status).toBe(403);
    await first.callOrThrow('DELETE', `/v1/users/leaver/tokens/${id}`);
    expect([(await client(app.url, token).get('/v1/me')).status, (await first.get('/v1/me')).status]).toEqual(
      [401, 200],
    );
    await as.admin.callOrThrow('PATCH', '/v1/users/leaver', { active: false });
    expect((await first.get('/v1/me')).status).toBe(401);
  });
});

describe('an Idempotency-Key', () => {
  it('makes a repeated write one write', async () => {
    const key = { 'idempotency-key': 'k-1' };
    const cycle = { approvals: [approval('a', ['the-approver'])] };
    const [one, two] = await Promise.all([1, 2].map(() => as.requester.post('/v1/cycles', cycle, key)));
    expect([one.status, two.status, two.body.id]).toEqual([201, 201, one.body.id]);
    expect((await as.approver.sign(one.body.id, 'a', {}, key)).status).toBe(201);
    expect(await as.approver.sign(one.body.id, 'a', {}, key)).toMatchObject({
      status: 201,
      body: { version: 2 },
    });
    expect((await as.approver.sign(one.body.id, 'a', { decision: 'reject' }, key)).body.code).toBe(
      'idempotency_key_reused',
    );
    expect((await as.approver.sign(one.body.id, 'a')).body.code).toBe('already_signed');
  });
});

describe('a cycle', () => {
  it('can be added to, and lose an approver who has not signed', async () => {
    await as.requester.create({ id: 'grow', approvals: [approval('top', ['the-approver', 'away'])] });
    await as.approver.sign('grow', 'top');
    await as.requester.callOrThrow('POST', '/v1/cycles/grow/changes', {
      approvals: [approval('part')],
      relationships: [link('decomposition', 'top', 'part')],
    });
    expect(
      (await as.requester.call('DELETE', '/v1/cycles/grow/approvals/top/approvers/the-approver')).body.code,
    ).toBe('already_signed');
    expect(
      await as.requester.callOrThrow('DELETE', '/v1/cycles/grow/approvals/top/approvers/away'),
    ).toMatchObject({
      stalled: true,
      reasons: [{ code: 'no_approver', approvalId: 'part' }],
    });
    await as.requester.callOrThrow('POST', '/v1/cycles/grow/approvals/part/approvers', {
      party: { id: 'the-approver' },
    });
    expect(
      await as.requester.post('/v1/cycles/grow/relationships', link('Sequence', 'top', 'part')),
    ).toMatchObject({
      status: 422,
      body: { code: 'invalid_structure', loop: expect.arrayContaining(['top', 'part']) },
    });
    expect((await as.approver.sign('grow', 'part')).body.status).toBe('approved');
  });

  it('is answered in the shape that OpenAPI gives', async () => {
    const cycle = await as.requester.create({
      id: 'a/b ü',
      approvals: [approval('a', ['x'], { names: ['Hinge'], validDate: '2026-01-02' })],
    });
    expect(
      ROUTES.getCycle.response.parse(await as.viewer.read(`/v1/cycles/${encodeURIComponent(cycle.id)}`)),
    ).toEqual(cycle);
    expect(cycle.approvals[0]).toMatchObject({
      names: [{ text: 'Hinge', language: null }],
      validDate: '2026-01-02T00:00:00Z',
    });
    expect(Object.keys((await client(app.url).read('/openapi.json')).paths)).toContain(
      '/v1/cycles/{cycleId}',
    );
  });

  it('is listed page by page, each once', async () => {
    for (const n of [1, 2, 3, 4, 5])
      await as.requester.create({
        id: `page${n}`,
        approvals: [approval('a', ['x'], { items: [{ id: 'PAGED' }] })],
      });
    const pages = [];
    for (let cursor = ''; cursor !== null;) {
      const { items, next } = await as.viewer.read(`/v1/cycles?item=PAGED&limit=2&cursor=${cursor}`);
      pages.push(items.map(({ id }) => id));
      cursor = next;
    }
    expect(pages).toEqual([['page5', 'page4'], ['page3', 'page2'], ['page1']]);
  });
});

it.each(
  [
    ['POST', '/v1/cycles', '{"approvals": [', 400, 'invalid_json', /not JSON/],
    [
      'POST',
      '/v1/cycles',
      { approvals: [{ id: 'a', quorom: 1 }] },
      422,
      'invalid_request',
      /approvals\[0\].*quorom/,
    ],
    [
      'POST',
      '/v1/cycles',
      { approvals: [approval('a', ['x'], { quorum: 2 })] },
      422,
      'invalid_structure',
      /quorum of 'a'/,
    ],
    ['POST', '/v1/cycles', `"${'x'.repeat(9e6)}"`, 413, 'limit_exceeded', /LIMIT_BODY_BYTES/],
    [
      'POST',
      '/v1/cycles',
      { approvals: Array(199_000).fill({ id: 'a' }) },
      422,
      'limit_exceeded',
      /199,000 approvals/,
    ],
    ['GET', '/v1/cycles?status=fine', undefined, 400, 'invalid_request', /status/],
    ['GET', '/v1/cycles/%E0%A4%A', undefined, 400, 'invalid_request', /valid/],
    ['GET', '/v1/nothing', undefined, 404, 'unknown_route', /openapi/],
  ].map(([method, path, body, status, code, detail]) => ({ method, path, body, status, code, detail })),
)(
  'answers $method $path with problem details: $code',
  async ({ method, path, body, status, code, detail }) => {
    const answer = await as.admin.call(method, path, body);
    expect(answer.headers.get('content-type')).toMatch('application/problem+json');
    expect(answer).toMatchObject({ status, body: { status, code, detail: expect.stringMatching(detail) } });
  },
);

it.each([
  [200, 20_000, '', /items: the limit is 50,000/],
  [10, 4_000, '✓'.repeat(200), /the command is too large/],
])('refuses a template that gives its %d approvals %d items each', async (steps, count, name, detail) => {
  const approvals = Array.from({ length: steps }, (_, n) => approval(`a${n}`, ['x']));
  await as.admin.callOrThrow('POST', '/v1/templates', {
    id: `wide-${steps}`,
    cycle: { approvals, separationOfDuties: false },
  });
  const items = Array.from({ length: count }, (_, n) => ({ id: `i${n}`, name }));
  expect((await as.admin.post(`/v1/templates/wide-${steps}/cycles`, { items })).body).toMatchObject({
    status: 422,
    code: 'limit_exceeded',
    detail: expect.stringMatching(detail),
  });
});
