import { approval, client } from '../harness/client.js';
import { Instance } from '../harness/instance.js';
import { signOffEvent } from '../harness/kafka.js';
import { until } from '../harness/wait.js';

const PASSWORD = 'a long enough password';
let app, stranger;
beforeAll(async () => {
  app = await Instance.start({ RATE_LIMIT_PER_MINUTE: '300' });
  stranger = client(app.url);
});
afterAll(() => app?.close());

async function withPassword(id) {
  const user = await app.user(id);
  await app.admin.callOrThrow('PUT', `/v1/users/${id}/password`, { password: PASSWORD });
  return user;
}

const cookieOf = ({ headers }) => ({ cookie: headers.getSetCookie()[0].split(';')[0] });

it('opens a session in a cookie that scripts cannot read, whose writes need its CSRF token', async () => {
  await withPassword('ours');
  const signedIn = await stranger.post('/auth/password', { user: 'Ours@example.com', password: PASSWORD });
  expect(signedIn.headers.getSetCookie()[0]).toMatch(/HttpOnly; SameSite=Lax/);
  const session = cookieOf(signedIn);
  const write = async (headers) =>
    (await stranger.post('/v1/users/ours/tokens', {}, { ...session, ...headers })).status;
  expect([
    await write({}),
    await write({ 'x-csrf-token': 'guess' }),
    await write({ 'x-csrf-token': signedIn.body.csrfToken }),
  ]).toEqual([403, 403, 201]);
  expect(
    (await stranger.post('/auth/sign-out', {}, { ...session, origin: 'http://other.example' })).body.code,
  ).toBe('csrf');
  await stranger.post('/auth/sign-out', {}, session);
  expect((await stranger.get('/v1/me', session)).status).toBe(401);
  expect(
    app.log() + JSON.stringify(await (await app.database()).collection('users').find().toArray()),
  ).not.toContain(PASSWORD);
});

it('ends a session with the token that opened it, and gives no one else the example users', async () => {
  const { id, token } = await app.admin.callOrThrow('POST', '/v1/users/admin/tokens');
  const session = cookieOf(await stranger.post('/auth/token', { token }));
  expect([
    (await stranger.get('/v1/me', session)).status,
    (await stranger.post('/auth/example', { user: 'admin' }, session)).status,
  ]).toEqual([200, 403]);
  await app.admin.callOrThrow('DELETE', `/v1/users/admin/tokens/${id}`);
  expect((await stranger.get('/v1/me', session)).status).toBe(401);
});

it('stops taking guesses after ten, and answers alike for a user who does not exist', async () => {
  await withPassword('target');
  const guess = (user, password = 'wrong') => stranger.post('/auth/password', { user, password });
  expect((await guess('nobody')).body).toEqual((await guess('target')).body);
  await Promise.all(Array.from({ length: 9 }, () => guess('target')));
  const refused = await guess('target', PASSWORD);
  expect([refused.status, Number(refused.headers.get('retry-after')) > 0]).toEqual([429, true]);
});

it('lets a cycle demand that its signers prove again who they are', async () => {
  const [signer, events] = await Promise.all([withPassword('signer'), app.externalKafka.follow('events')]);
  await app.admin.create({ id: 'solemn', reauthenticate: true, approvals: [approval('a', ['signer'])] });
  const relayed = signOffEvent({ cycleId: 'solemn', approvalId: 'a', approver: 'signer' });
  await app.externalKafka.publish('sign-offs', relayed);
  expect((await until(() => events.find(({ causationid }) => causationid === relayed.id))).data.code).toBe(
    'authentication_required',
  );
  expect((await signer.post('/v1/me/confirm', { password: 'wrong' })).status).toBe(403);
  expect((await signer.sign('solemn', 'a')).body.code).toBe('authentication_required');
  await signer.callOrThrow('POST', '/v1/me/confirm', { password: PASSWORD });
  expect((await signer.sign('solemn', 'a')).status).toBe(201);
});

it("limits one user's requests, and no other's", async () => {
  const eager = await app.user('eager');
  const statuses = await Promise.all(
    Array.from({ length: 305 }, async () => (await eager.get('/v1/me')).status),
  );
  expect([
    statuses.filter((status) => status === 429).length,
    (await app.admin.get('/v1/me')).status,
  ]).toEqual([5, 200]);
});
