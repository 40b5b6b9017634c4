import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { chromium } from 'playwright-core';

const AXE = readFileSync(createRequire(import.meta.url).resolve('axe-core/axe.min.js'), 'utf8');

function chromiumPath() {
  try {
    return (
      process.env.CHROMIUM ?? execFileSync('sh', ['-c', 'command -v chromium'], { encoding: 'utf8' }).trim()
    );
  } catch {
    throw new Error('These tests need Chromium: install it, or set CHROMIUM to its path.');
  }
}

/** Chromium, recording every script error, content security policy violation and request that leaves loopback. */
export class Browser {
  errors = [];

  static async start() {
    return Object.assign(new Browser(), {
      chromium: await chromium.launch({ executablePath: chromiumPath() }),
    });
  }

  /** Opens a page in a new context, with its own cookies. */
  async open(url, options = {}) {
    const context = await this.chromium.newContext({
      viewport: { width: 1360, height: 860 },
      timezoneId: 'UTC',
      ...options,
    });
    context.setDefaultTimeout(15_000);
    await context.route(
      ({ hostname }) => hostname !== '127.0.0.1',
      (route) => (this.errors.push(route.request().url()), route.abort()),
    );
    const page = await context.newPage();
    page.on('pageerror', (error) => this.errors.push(error.message));
    page.on(
      'console',
      (message) => /Content Security Policy/.test(message.text()) && this.errors.push(message.text()),
    );
    await page.goto(url);
    return page;
  }

  /** Closes the pages, and returns the errors recorded since the last reset. */
  async reset() {
    await Promise.all(this.chromium.contexts().map((context) => context.close()));
    return this.errors.splice(0);
  }
}

export const clickButton = (within, name) =>
  within
    .getByRole('button', { name, exact: typeof name === 'string' })
    .first()
    .click();
export const waitForText = (within, text) => within.getByText(text).first().waitFor();

/** Returns axe's violations, and horizontal overflow. With SCREENSHOTS=folder, also saves a screenshot. */
export async function accessibilityIssues(page, name, axeOptions = {}) {
  await page.locator('h1').waitFor();
  await page.locator('.loading').first().waitFor({ state: 'detached' });
  if (process.env.SCREENSHOTS)
    await page.screenshot({ path: join(process.env.SCREENSHOTS, `${name}.png`), fullPage: true });
  if (!(await page.evaluate('"axe" in window'))) await page.evaluate(AXE);
  const options = JSON.stringify({ resultTypes: ['violations'], ...axeOptions });
  const violations = await page.evaluate(`axe.run(${options}).then(({ violations }) => violations)`);
  const overflows = await page.evaluate('document.documentElement.scrollWidth > innerWidth');
  return [
    ...violations.map(({ id, nodes }) => `${name}: ${id}: ${nodes[0].html.slice(0, 150)}`),
    ...(overflows ? [`${name}: too wide`] : []),
  ];
}
