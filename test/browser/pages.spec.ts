import { Browser, flawsOf, press, sees } from '../harness/browser.js';
import { approval, link } from '../harness/client.js';
import { Instance } from '../harness/instance.js';

let app, browser;
beforeAll(async () => {
  [app, browser] = await Promise.all([Instance.start({}, ['--example']), Browser.start()]);
});
afterEach(async () => expect(await browser.reset()).toEqual([]));
afterAll(() => Promise.all([app.close(), browser.chromium.close()]));

const PAGES = {
  overview: ['/overview', 'Acceptance of HG-200-0018'],
  cycles: ['/cycles', 'Boilerplate'],
  cycle: ['/cycles/release-sl-520', 'Design: approved by Design office'],
  concession: ['/cycles/bore-0017', 'Operating temperature of AC-104 < 40 °C'],
  record: ['/cycles/release-lt-340/record', 'The margin at the hook'],
  items: ['/items', 'PN-110'],
  item: ['/items?id=HG-200-0017', 'May ship, under a concession'],
  new: ['/new', 'it cannot finish'],
  imports: ['/imports', 'hinge-release.stp'],
  settings: ['/settings', 'No one signs in your place'],
  users: ['/settings/users', 'Stress office'],
  api: ['/api', 'countersign.sign-offs'],
};

const DESK = { width: 1360, height: 860 };
/** Only the colours differ in the dark, and they do not on a phone. */
const LOOKS = {
  dark: ['dark', DESK, { runOnly: ['color-contrast', 'link-in-text-block'] }],
  phone: ['light', { width: 375, height: 740 }, { rules: { 'color-contrast': { enabled: false } } }],
  light: ['light', DESK, {}],
};

async function flawsInEachLook(page, name) {
  const flaws = [];
  for (const [look, [colorScheme, viewport, axeOptions]] of Object.entries(LOOKS)) {
    await Promise.all([page.emulateMedia({ colorScheme }), page.setViewportSize(viewport)]);
    await page.evaluate('new Promise(requestAnimationFrame)');
    flaws.push(...(await flawsOf(page, `${name}-${look}`, axeOptions)));
  }
  return flaws;
}

const signedIn = () => browser.open(/http\S+#token=\S+/.exec(app.run.stdout)[0]);

it('shows the example on every page, light, dark and on a phone, and axe finds nothing', async () => {
  const page = await signedIn();
  await sees(page, 'Nothing waits for you');
  expect(page.url()).not.toContain('token');
  const flaws = [];
  for (const [name, [path, text]] of Object.entries(PAGES)) {
    await page.goto(app.url + path);
    await sees(page.getByRole('main'), text);
    flaws.push(...(await flawsInEachLook(page, name)));
  }
  expect(flaws).toEqual([]);
}, 240_000);

it('shows an approver their turn in each of those looks', async () => {
  const page = await signedIn();
  await page.getByLabel('Try the example as').selectOption('quality');
  await sees(page, 'Overdue since');
  expect(await flawsInEachLook(page, 'inbox')).toEqual([]);
  await page.goto(`${app.url}/cycles/release-sl-520`);
  await sees(page, 'Your turn: Quality');
  expect(await flawsInEachLook(page, 'turn')).toEqual([]);
});

it('folds a cycle of 200 approvals into its groups, and unfolds the one that is picked', async () => {
  const groups = Array.from({ length: 10 }, (_, at) => `g${at}`);
  const parts = groups.flatMap((group) => Array.from({ length: 19 }, (_, at) => [group, `${group}-${at}`]));
  await app.admin.create({
    id: 'large',
    approvals: [
      approval('all'),
      ...groups.map((id) => approval(id)),
      ...parts.map(([, id]) => approval(id, ['outside'])),
    ],
    relationships: [
      ...groups.map((id) => link('decomposition', 'all', id)),
      ...parts.map(([group, id]) => link('decomposition', group, id)),
      ...[1, 2, 3].map((at) => link('sequence', groups[at - 1], groups[at])),
    ],
  });
  const page = await browser.open(`${app.url}/cycles/large?approval=all#token=${app.admin.token}`);
  await sees(page, '0 of 10 parts approved');
  expect(await page.locator('.node').count()).toBe(11);
  await page.getByLabel('Go to').selectOption('g5-7');
  await page.getByRole('heading', { name: 'g5-7' }).waitFor();
  expect(await page.locator('.node').count()).toBe(30);
  expect(await flawsOf(page, 'large')).toEqual([]);
});

it('draws precedence the way that it works, and shows the overruling approver what they decide on', async () => {
  const page = await browser.open(`${app.url}/new#token=${app.admin.token}`);
  await press(page, 'Add a step');
  await press(page, 'Add a rule');
  await page.getByLabel('Relation').selectOption({ label: 'is overruled by' });
  await page.getByRole('group', { name: 'Step 1' }).getByLabel('Add an approver').selectOption('stress');
  await page.getByRole('group', { name: 'Step 2' }).getByLabel('Add an approver').selectOption('chief');
  await page.getByLabel('Part numbers').fill('OV-1');
  await press(page, 'Start the cycle');
  await sees(page, 'Why it is not approved');
  await page.getByLabel('Try the example as').selectOption('chief');
  await page.locator('.your-turn').getByRole('link', { name: 'OV-1' }).waitFor();
  await press(page, 'Approve');
  await press(page, 'Sign as Chief engineer');
  await sees(page.locator('.node', { hasText: 'Release' }), 'Overruled');
});
