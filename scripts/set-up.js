// Makes a fresh clone runnable: installs what the lock file names, then builds. Each step is skipped when up to date.
import { spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { join, relative } from 'node:path';

process.chdir(join(import.meta.dirname ?? '.', '..'));

const [major, minor] = process.versions.node.split('.').map(Number);
if (major < 20 || (major === 20 && minor < 19)) {
  console.error(
    `Countersign needs Node.js 20.19 or later, and this is ${process.versions.node}: install a newer one.`,
  );
  process.exit(1);
}

/** Runs npm, unless the stamp file shows that it has already run for this fingerprint. */
function step(stampFile, fingerprint, message, npmArguments) {
  const stamp = createHash('sha256').update(fingerprint).digest('hex');
  if (existsSync(stampFile) && readFileSync(stampFile, 'utf8') === stamp) return;
  console.error(message);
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

function pathsIn(...folders) {
  return folders
    .filter((folder) => existsSync(folder))
    .flatMap((folder) => readdirSync(folder, { recursive: true }).map((name) => join(folder, name)));
}

// tsc leaves the output of a moved or deleted source in dist/, where it could still be imported.
const OUTPUT_SUFFIX = /\.(js|js\.map|d\.ts)$/;
const staleOutputs = pathsIn('dist/apps', 'dist/libs').filter(
  (path) => OUTPUT_SUFFIX.test(path) && !existsSync(relative('dist', path).replace(OUTPUT_SUFFIX, '.ts')),
);
if (staleOutputs.length > 0) {
  // The build info goes too: an incremental build does not notice that an output is missing.
  for (const path of ['dist/.built', 'dist/.tsbuildinfo', ...staleOutputs]) rmSync(path, { force: true });
}

const sources = pathsIn('apps', 'libs').map((path) => `${path} ${statSync(path).mtimeMs}`);
step('dist/.built', [lock, readFileSync('tsconfig.json'), ...sources].join('\n'), 'Building...', [
  'run',
  '--silent',
  'build',
]);
