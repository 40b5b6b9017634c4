// npm run dev -- SERVICE: like `npm start`, but that service runs under `nest start --watch`.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { Argument, Command } from 'commander';
import { SERVICES } from '#runtime';
import { CliError, EXIT } from '../dist/apps/cli/src/cli-error.js';
import { runLocalDeployment, startInProcess } from '../dist/apps/cli/src/local/local-deployment.js';
import { freePort, LOOPBACK } from '../dist/apps/cli/src/local/ports.js';
import { wholeNumber } from '../dist/apps/cli/src/program/options.js';

const ROOT = join(import.meta.dirname, '..');
const NEST = join(ROOT, 'node_modules/@nestjs/cli/bin/nest.js');

/** Starts a service under the Nest CLI, which compiles and restarts it after each edit. */
async function startWatched(name, env, { onFatalError }) {
  // The port must be known to ask for readiness, so port 0 ("any") is replaced.
  const port = Number(env.PORT) || (await freePort());
  // Without --no-shell, a signal would stop the shell and leave the service running.
  const args = [NEST, 'start', name, '--watch', '--no-shell', '--preserveWatchOutput'];
  const nest = spawn(process.execPath, args, {
    cwd: ROOT,
    env: { ...env, PORT: String(port) },
    stdio: ['ignore', 'inherit', 'inherit'],
    // A process group of its own lets one signal end both the Nest CLI and the service.
    detached: true,
  });
  const kill = () => killGroup(nest.pid);
  process.once('exit', kill);
  let stopping = false;
  const exited = once(nest, 'exit').then(([code, signal]) => {
    process.off('exit', kill);
    kill();
    if (!stopping) onFatalError(new Error(`'nest start ${name}' ended with ${signal ?? `code ${code}`}`));
  });

  while (!(await isReady(port))) await sleep(200);
  return {
    stop() {
      stopping = true;
      nest.kill('SIGTERM');
      return exited;
    },
  };
}

function killGroup(pid) {
  try {
    process.kill(-pid, 'SIGKILL');
  } catch (error) {
    if (error.code !== 'ESRCH') throw error;
  }
}

function isReady(port) {
  return fetch(`http://${LOOPBACK}:${port}/health/ready`).then(
    (response) => response.ok,
    () => false,
  );
}

async function dev(watched, options) {
  try {
    await runLocalDeployment({ ...options, example: true }, (name, env, context) =>
      (name === watched ? startWatched : startInProcess)(name, env, context),
    );
  } catch (error) {
    if (!(error instanceof CliError)) throw error;
    console.error(`countersign: ${error.message}`);
    process.exit(error.exitCode);
  }
}

await new Command('npm run dev --')
  .description('Run Countersign with the example data, and restart one service after each edit.')
  .addArgument(new Argument('<service>', 'the service to restart').choices(SERVICES))
  .option('--data <dir>', 'where everything is kept (default: .countersign)')
  .option('--port <n>', 'the port of the API', wholeNumber(1, 65_535), 4710)
  .showHelpAfterError(`Usage: npm run dev -- <${SERVICES.join('|')}> [--port <n>] [--data <dir>]`)
  .exitOverride(({ exitCode }) => process.exit(exitCode === 0 ? EXIT.ok : EXIT.usage))
  .action(dev)
  .parseAsync();
