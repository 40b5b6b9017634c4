import { client } from '../harness/client.js';
import { isolatedEnv } from '../harness/instance.js';
import { Replicas } from '../harness/replicas.js';
import { startScriptedProvider } from '../harness/scripted-provider.js';
import { until } from '../harness/wait.js';

const OIDC_CLIENT_ID = '1234-abcd.apps.googleusercontent.com';
const TENANT = '72f988bf-0000-41af-91ab-2d7cd011db47';

/** The claims that each provider documents for the scopes `openid email`. */
const entra = (sub, email, optional) => ({
  idToken: { ver: '2.0', tid: TENANT, aio: 'opaque', rh: 'opaque', uti: 'opaque', sub, email, ...optional },
  userInfo: { sub, email },
});
const okta = (sub, email, verified) => ({
  idToken: { ver: 1, jti: 'ID.opaque', amr: ['pwd'], idp: '00oidp', auth_time: 1_700_000_000, sub, email },
  userInfo: { sub, email, email_verified: verified },
});
const google = (sub, email, verified = true) => ({
  idToken: { azp: OIDC_CLIENT_ID, hd: 'example.com', sub, email, email_verified: verified },
  userInfo: { sub, hd: 'example.com', email, email_verified: verified },
});

let app, provider, strict, trusting, basic;
beforeAll(async () => {
  provider = await startScriptedProvider(OIDC_CLIENT_ID, 'secret');
  app = new Replicas({
    ...isolatedEnv(),
    OIDC_ISSUER: provider.issuer,
    OIDC_CLIENT_ID,
    OIDC_CLIENT_SECRET: 'secret',
  });
  const settings = [{}, { OIDC_TRUST_EMAIL: 'true' }, { OIDC_CLIENT_AUTH_METHOD: 'client_secret_basic' }];
  [strict, trusting, basic] = await Promise.all(settings.map((env) => app.add('gateway', { env })));
});
afterAll(() => Promise.all([app?.close(), provider.close()]));

const cookiesOf = ({ headers }) => headers.getSetCookie().map((one) => one.split(';')[0]);

/** Goes through the code flow. Returns the user and the session's cookie, or the failure and its logged reason. */
async function signIn({ idToken, userInfo }, gateway = strict, session) {
  const browser = client(gateway.url);
  const started = await browser.get(`/auth/oidc/start${session ? '?confirm=true' : ''}`);
  const { state, nonce } = Object.fromEntries(new URL(started.headers.get('location')).searchParams);
  Object.assign(provider, { idToken: { ...idToken, nonce }, userInfo });
  const logged = gateway.logged().length;
  const finished = await browser.get(`/auth/oidc/callback?code=c&state=${state}`, {
    cookie: [...cookiesOf(started), session].join('; '),
  });
  const cookie = session ?? cookiesOf(finished).join('; ');
  const user = (await browser.get('/v1/me', { cookie })).body.id;
  const failed = new URL(finished.headers.get('location')).searchParams.get('failed');
  const reason =
    failed &&
    (
      await until(() =>
        gateway
          .logged()
          .slice(logged)
          .find((line) => line.reason),
      )
    ).reason;
  return { user, cookie, failed, reason };
}
const refusal = (failed, reason) => ({ user: undefined, failed, reason: expect.stringMatching(reason) });

it.each([
  ['entra', (...who) => entra(...who, { xms_edov: true })],
  ['okta', (...who) => okta(...who, true)],
  ['google', google],
])('signs in through %s, and pins the account', async (id, shape) => {
  await app.user(id);
  expect((await signIn(shape(`sub-${id}`, `${id}@Example.com`))).user).toBe(id);
  expect((await app.admin.read(`/v1/users/${id}`)).oidcAccount).toEqual({
    issuer: provider.issuer,
    subject: `sub-${id}`,
  });
});

it('refuses an address that is not verified, also from a trusted issuer', async () => {
  await app.user('unverified');
  const who = ['sub-unverified', 'unverified@example.com'];
  for (const claims of [
    entra(...who, { xms_edov: false }),
    okta(...who, false),
    google(...who, false),
    google(...who, 'false'),
  ])
    expect(await signIn(claims, trusting)).toMatchObject(refusal('no-user', /is not verified/));
});

it("does not take userinfo's word on one address for another in the ID token", async () => {
  await app.user('victim');
  const claims = {
    ...okta('sub-mixed', 'victim@example.com'),
    userInfo: okta('sub-mixed', 'own@example.com', true).userInfo,
  };
  expect(await signIn(claims)).toMatchObject(refusal('no-user', /no active user.*own@example.com/));
});

it('takes an address with no word on its verification only from a trusted issuer', async () => {
  await app.user('stock');
  const claims = entra('sub-stock', 'stock@example.com');
  expect(await signIn(claims)).toMatchObject(refusal('no-user', /OIDC_TRUST_EMAIL/));
  expect((await signIn(claims, trusting)).user).toBe('stock');
});

it('keeps a reused address out until an admin unpins the user', async () => {
  await Promise.all([app.user('reused'), app.user('colleague')]);
  const [leaver, joiner] = ['leaver', 'joiner'].map((sub) => google(sub, 'reused@example.com'));
  expect((await signIn(leaver)).user).toBe('reused');
  expect(await signIn(joiner)).toMatchObject(refusal('other-account', /'reused' is pinned/));
  expect((await signIn(google('leaver', 'colleague@example.com'))).user).toBe('reused');
  await app.admin.callOrThrow('DELETE', '/v1/users/reused/oidc-account');
  expect([(await signIn(joiner)).user, (await signIn(leaver)).failed]).toEqual(['reused', 'other-account']);
  await app.admin.callOrThrow('PATCH', '/v1/users/reused', { active: false });
  expect(await signIn(joiner)).toMatchObject(refusal('no-user', /switched off/));
});

it('confirms an identity only on a fresh auth_time', async () => {
  await app.user('signer');
  const at = (auth_time) => entra('sub-signer', 'signer@example.com', { xms_edov: true, auth_time });
  const { cookie } = await signIn(at(undefined));
  const now = Math.floor(Date.now() / 1000);
  expect((await signIn(at(undefined), strict, cookie)).reason).toMatch(/auth_time/);
  expect((await signIn(at(now - 3600), strict, cookie)).reason).toMatch(/too much time/);
  expect(await signIn(at(now), strict, cookie)).toMatchObject({ user: 'signer', failed: null });
});

it("logs the provider's error when it refuses the client", async () => {
  expect(await signIn(google('sub-google', 'google@example.com'), basic)).toMatchObject(
    refusal('provider', /invalid_client/),
  );
});
