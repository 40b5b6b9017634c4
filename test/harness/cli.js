import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { fileURLToPath } from 'node:url';

export const ROOT = fileURLToPath(new URL('../../', import.meta.url));
export const BIN = `${ROOT}bin/countersign.js`;
export const EXAMPLE = `${ROOT}examples/hinge-release.stp`;

/** The environment without Countersign's variables, so that the developer's settings do not affect tests. */
const INHERITED = Object.fromEntries(
  Object.entries(process.env).filter(
    ([name]) =>
      !/^(COUNTERSIGN_|KAFKA_|MONGO_|REDIS_|SMTP_|WEBHOOKS_|LIMIT_|OIDC_|PORT$|HOST$|NODE_ENV$|npm_)/.test(
        name,
      ),
  ),
);

/** Starts the built command. `stdout` and `stderr` grow as it runs, and `ended` gives its exit code. */
export function launch(args, { env = {}, nodeArgs = [], bin = BIN, ...options } = {}) {
  const child = spawn(process.execPath, [...nodeArgs, bin, ...args], {
    env: { ...INHERITED, ...env },
    ...options,
  });
  const run = { child, stdout: '', stderr: '', ended: once(child, 'close').then(() => child.exitCode) };
  for (const stream of ['stdout', 'stderr'])
    child[stream].setEncoding('utf8').on('data', (text) => (run[stream] += text));
  return run;
}

export async function countersign(args, options) {
  const run = launch(args, options);
  const code = await run.ended;
  return { code, stdout: run.stdout, stderr: run.stderr };
}
