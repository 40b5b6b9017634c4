// Makes a fresh clone runnable: installs what the lock file names, then builds. Each step is skipped when up to date.
import { spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';

process.chdir(join(import.meta.dirname ?? '.', '..'));

const [major, minor] = process.versions.node.split('.').map(Number);
if (major < 20 || (major === 20 && minor < 19)) {
  console.error(
    `Countersign needs Node.js 20.19 or later, and this is ${process.versions.node}: install a newer one.`,
  );
  process.exit(1);
}

function step(stampFile, fingerprint, doing, npmArguments) {
  const stamp = createHash('sha256').update(fingerprint).digest('hex');
  if (existsSync(stampFile) && readFileSync(stampFile, 'utf8') === stamp) return;
  console.error(doing);
  const { status } = spawnSync('npm', npmArguments, { stdio: ['ignore', 2, 2] });
  if (status !== 0) process.exit(status ?? 1);
  writeFileSync(stampFile, stamp);
}

const lock = readFileSync('package-lock.json', 'utf8');
step('node_modules/.installed', lock, 'Installing packages...', [
  'ci',
  '--include=dev',
  '--ignore-scripts',
  '--no-audit',
]);

const sources = ['apps', 'libs']
  .flatMap((folder) => readdirSync(folder, { recursive: true }).map((name) => join(folder, name)))
  .map((path) => `${path} ${statSync(path).mtimeMs}`);
step('dist/.built', [lock, readFileSync('tsconfig.json'), ...sources].join('\n'), 'Building...', [
  'run',
  '--silent',
  'build',
]);
