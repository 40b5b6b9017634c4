import { execFile, spawn } from 'node:child_process';
import { createHash } from 'node:crypto';
import { once } from 'node:events';
import { cpSync, mkdirSync, readdirSync, readFileSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { join, relative } from 'node:path';
import { promisify } from 'node:util';
import { freePort } from '../../dist/apps/cli/src/local/ports.js';
import { ROOT } from '../harness/cli.js';
import { isolatedEnv, scratchFolder } from '../harness/instance.js';
import { until } from '../harness/wait.js';

const run = promisify(execFile);
const hashOf = (path) => createHash('sha256').update(readFileSync(path)).digest('hex');

/** The hash of each file in a checkout's dist/, by path. Dot files hold build state, and are left out. */
function builtFiles(checkout) {
  const dist = join(checkout, 'dist');
  return Object.fromEntries(
    readdirSync(dist, { recursive: true, withFileTypes: true })
      .filter((entry) => entry.isFile() && !entry.name.startsWith('.'))
      .map((entry) => join(entry.parentPath, entry.name))
      .map((path) => [relative(dist, path), hashOf(path)]),
  );
}

// The build runs in a copy, since other tests are running the checkout's own dist/.
let copy;
beforeAll(async () => {
  const folder = scratchFolder();
  copy = join(folder, 'checkout');
  const files = [
    'package.json',
    'package-lock.json',
    'nest-cli.json',
    'tsconfig.json',
    'tsconfig.build.json',
  ];
  for (const path of [...files, 'apps', 'libs', 'scripts', 'dist/web'])
    cpSync(join(ROOT, path), join(copy, path), { recursive: true });
  // The packages are linked above the copy and marked as installed, so that set-up.js never runs `npm ci` on them.
  symlinkSync(join(ROOT, 'node_modules'), join(folder, 'node_modules'));
  mkdirSync(join(copy, 'node_modules'));
  writeFileSync(join(copy, 'node_modules/.installed'), hashOf(join(copy, 'package-lock.json')));
  await run(join(ROOT, 'node_modules/.bin/nest'), ['build', 'approvals'], { cwd: copy });
});

it('builds the same files with the Nest CLI as with npm run build, and keeps the web app', () => {
  expect(builtFiles(copy)).toEqual(builtFiles(ROOT));
});

it('starts a service from its built main.js, and stops it on SIGTERM', async () => {
  const port = await freePort();
  const service = spawn(process.execPath, ['dist/apps/approvals/src/main.js'], {
    cwd: copy,
    env: { ...process.env, ...isolatedEnv(), HOST: '127.0.0.1', PORT: String(port) },
    stdio: ['ignore', 'ignore', 'inherit'],
  });
  const exited = once(service, 'exit');
  const isReady = () =>
    fetch(`http://127.0.0.1:${port}/health/ready`).then(
      ({ ok }) => ok,
      () => false,
    );
  try {
    await until(isReady, 60_000);
  } finally {
    service.kill('SIGTERM');
  }
  expect(await exited).toEqual([0, null]);
});

it.each([[[]], [['approval']]])('names the five services when npm run dev is given %j', async (args) => {
  await expect(run(process.execPath, ['scripts/dev.js', ...args], { cwd: copy })).rejects.toMatchObject({
    code: 2,
    stderr: expect.stringMatching(/Usage: npm run dev -- <(\w+\|){4}\w+>/),
  });
});

it('removes the output of a deleted source at the next set-up', async () => {
  const source = join(copy, 'libs/runtime/src/deleted.ts');
  writeFileSync(source, 'export const deleted = true;\n');
  await run(join(ROOT, 'node_modules/.bin/nest'), ['build', 'gateway'], { cwd: copy });
  const outputs = () => Object.keys(builtFiles(copy)).filter((path) => path.includes('/deleted.'));
  expect(outputs()).toHaveLength(3);

  rmSync(source);
  await run(process.execPath, ['scripts/set-up.js'], { cwd: copy });
  expect(outputs()).toEqual([]);
  expect(builtFiles(copy)).toHaveProperty(['libs/runtime/src/index.js']);
});
