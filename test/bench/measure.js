import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { cpus, totalmem } from 'node:os';

const PEAK =
  'data:text/javascript,process.on("exit",()=>console.error(`peak ${process.resourceUsage().maxRSS}`))';

/** Runs a Node process, and returns its wall time and peak memory. Standard output is discarded by default. */
export function timeProcess(args, output = 'ignore') {
  const started = performance.now();
  const run = spawnSync(process.execPath, ['--import', PEAK, ...args], {
    stdio: ['ignore', output, 'pipe'],
    encoding: 'utf8',
    maxBuffer: 2 ** 30,
  });
  if (run.status !== 0) throw new Error(`${args.join(' ')} failed: ${run.stderr}`);
  return {
    seconds: (performance.now() - started) / 1000,
    peakMb: Number(/peak (\d+)/.exec(run.stderr)[1]) / 1024,
    stdout: run.stdout,
  };
}

export function percentile(values, share) {
  return values.toSorted((one, other) => one - other)[
    Math.min(values.length - 1, Math.floor(values.length * share))
  ];
}

export const median = (values) => percentile(values, 0.5);

/** Starts measuring CPU steal time, and returns a function that describes it. Linux only. */
export function measureCpuSteal() {
  const ticks = () => readFileSync('/proc/stat', 'utf8').split(/\s+/).slice(1, 9).map(Number);
  const before = ticks();
  return () => {
    const spent = ticks().map((now, at) => now - before[at]);
    return `${Math.round((100 * spent[7]) / spent.reduce((sum, one) => sum + one))}% of the cores' time stolen`;
  };
}

export function describeMachine() {
  console.log(
    `${cpus().length} x ${cpus()[0].model}, ${Math.round(totalmem() / 2 ** 30)} GiB, Node ${process.versions.node}\n`,
  );
}

/** Prints a figure beside its target. A miss makes the benchmark exit with 1. */
export function reportTarget(what, figure, met) {
  console.log(`${met ? 'met   ' : 'MISSED'} ${what}: ${figure}`);
  if (!met) process.exitCode = 1;
}
