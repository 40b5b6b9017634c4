import { Browser, accessibilityIssues, clickButton, waitForText } from '../harness/browser.js';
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

const DESKTOP = { width: 1360, height: 860 };
/** Dark mode changes only the colours, and a phone only the layout, so each skips the other's axe rules. */
const DISPLAY_MODES = {
  dark: ['dark', DESKTOP, { runOnly: ['color-contrast', 'link-in-text-block'] }],
  phone: ['light', { width: 375, height: 740 }, { rules: { 'color-contrast': { enabled: false } } }],
  light: ['light', DESKTOP, {}],
};

async function issuesInEachMode(page, name) {
  const issues = [];
  for (const [mode, [colorScheme, viewport, axeOptions]] of Object.entries(DISPLAY_MODES)) {
    await Promise.all([page.emulateMedia({ colorScheme }), page.setViewportSize(viewport)]);
    await page.evaluate('new Promise(requestAnimationFrame)');
    issues.push(...(await accessibilityIssues(page, `${name}-${mode}`, axeOptions)));
  }
  return issues;
}

const signedIn = () => browser.open(/http\S+#token=\S+/.exec(app.run.stdout)[0]);

it('shows the example on every page, light, dark and on a phone, and axe finds nothing', async () => {
  const page = await signedIn();
  await waitForText(page, 'Nothing waits for you');
  expect(page.url()).not.toContain('token');
  const issues = [];
  for (const [name, [path, text]] of Object.entries(PAGES)) {
    await page.goto(app.url + path);
    await waitForText(page.getByRole('main'), text);
    issues.push(...(await issuesInEachMode(page, name)));
  }
  expect(issues).toEqual([]);
}, 240_000);

it('shows an approver their turn in each display mode', async () => {
  const page = await signedIn();
  await page.getByLabel('Try the example as').selectOption('quality');
  await waitForText(page, 'Overdue since');
  expect(await issuesInEachMode(page, 'inbox')).toEqual([]);
  await page.goto(`${app.url}/cycles/release-sl-520`);
  await waitForText(page, 'Your turn: Quality');
  expect(await issuesInEachMode(page, 'turn')).toEqual([]);
});

it('folds a cycle of 200 approvals into its groups, and unfolds the one that is picked', async () => {
  const groups = Array.from({ length: 10 }, (_, at) => `g${at}`);
  const children = groups.flatMap((group) =>
    Array.from({ length: 19 }, (_, at) => [group, `${group}-${at}`]),
  );
  await app.admin.create({
    id: 'large',
    approvals: [
      approval('all'),
      ...groups.map((id) => approval(id)),
      ...children.map(([, id]) => approval(id, ['outside'])),
    ],
    relationships: [
      ...groups.map((id) => link('decomposition', 'all', id)),
      ...children.map(([group, id]) => link('decomposition', group, id)),
      ...[1, 2, 3].map((at) => link('sequence', groups[at - 1], groups[at])),
    ],
  });
  const page = await browser.open(`${app.url}/cycles/large?approval=all#token=${app.admin.token}`);
  await waitForText(page, '0 of 10 steps approved');
  await waitForText(page, 'is a child step of');
  expect(await page.getByRole('button', { name: 'Child steps of all' }).count()).toBe(1);
  expect(await page.locator('.node').count()).toBe(11);
  await page.getByLabel('Go to').selectOption('g5-7');
  await page.getByRole('heading', { name: 'g5-7' }).waitFor();
  expect(await page.locator('.node').count()).toBe(30);
  expect(await accessibilityIssues(page, 'large')).toEqual([]);
});

it('draws precedence the way that it works, and shows the overruling approver what they decide on', async () => {
  const page = await browser.open(`${app.url}/new#token=${app.admin.token}`);
  await clickButton(page, 'Add a step');
  await clickButton(page, 'Add a rule');
  await page.getByLabel('Relation').selectOption({ label: 'is overruled by' });
  await page.getByRole('group', { name: 'Step 1' }).getByLabel('Add an approver').selectOption('stress');
  await page.getByRole('group', { name: 'Step 2' }).getByLabel('Add an approver').selectOption('chief');
  await page.getByLabel('Part numbers').fill('OV-1');
  await clickButton(page, 'Start the cycle');
  await waitForText(page, 'Why it is not approved');
  await page.getByLabel('Try the example as').selectOption('chief');
  await page.locator('.your-turn').getByRole('link', { name: 'OV-1' }).waitFor();
  await clickButton(page, 'Approve');
  await clickButton(page, 'Sign as Chief engineer');
  await waitForText(page.locator('.node', { hasText: 'Release' }), 'Overruled');
});
