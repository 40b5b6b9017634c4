import { once } from 'node:events';
import { freePort } from '../../dist/apps/cli/src/local/ports.js';
import { spawn } from 'node:child_process';
import { Browser, clickButton, waitForText } from '../harness/browser.js';
import { approval } from '../harness/client.js';
import { Instance } from '../harness/instance.js';

let app, browser, provider;
beforeAll(async () => {
  const issuer = `http://127.0.0.1:${await freePort()}`;
  [app, browser] = await Promise.all([
    Instance.start({ OIDC_ISSUER: issuer, OIDC_CLIENT_ID: 'countersign', OIDC_CLIENT_SECRET: 'shared' }),
    Browser.start(),
  ]);
  provider = spawn(process.execPath, ['test/harness/identity-provider.js', issuer, app.url], {
    stdio: ['ignore', 'ignore', 'ignore', 'ipc'],
  });
  await Promise.all([
    once(provider, 'message'),
    app.user('design'),
    app.user('stress'),
    app.user('unverified'),
  ]);
});
afterEach(async () => expect(await browser.reset()).toEqual([]));
afterAll(() => Promise.all([app.close(), browser.chromium.close(), provider.kill()]));

async function signIn(page, link, login) {
  await page.getByRole('link', { name: link }).click();
  await page.getByLabel('Login').fill(login);
  await clickButton(page, 'Continue');
}

it('signs in through the provider, comes back to the page, and proves it again for a signature', async () => {
  await app.admin.create({ id: 'strict', reauthenticate: true, approvals: [approval('a', ['design'])] });
  const page = await browser.open(`${app.url}/cycles/strict`);
  await signIn(page, 'Use single sign-on', 'design');
  await clickButton(page, 'Approve');
  await clickButton(page, 'Sign as design');
  await page.getByRole('alert').waitFor();
  await signIn(page, 'Confirm with single sign-on', 'design');
  await clickButton(page, 'Approve');
  await clickButton(page, 'Sign as design');
  await waitForText(page, '1 signature recorded');
  expect((await app.admin.read('/v1/cycles/strict')).status).toBe('approved');
});

it.each(['stranger', 'unverified'])(
  'lets no one in whose address is unknown or not verified: %s',
  async (login) => {
    const page = await browser.open(app.url);
    await signIn(page, 'Use single sign-on', login);
    await waitForText(page, 'No user here has the mail address');
    expect((await page.request.get(`${app.url}/v1/me`)).status()).toBe(401);
  },
);

it("lets an admin unpin a user's account", async () => {
  await app.user('keeper', ['admin']);
  const page = await browser.open(`${app.url}/settings/users`);
  await signIn(page, 'Use single sign-on', 'keeper');
  const unpin = { name: 'Unpin single sign-on' };
  await page
    .getByRole('row', { name: /keeper/ })
    .getByRole('button', unpin)
    .click();
  await page.getByRole('dialog').getByRole('button', unpin).click();
  await page.getByRole('dialog').waitFor({ state: 'hidden' });
  expect(await app.admin.read('/v1/users/keeper')).not.toHaveProperty('oidcAccount');
});
