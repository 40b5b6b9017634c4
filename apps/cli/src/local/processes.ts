import { execFileSync } from 'node:child_process';
import { accessSync, constants, existsSync, readFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';

const GRACE_MS = 20_000;

/** Identifies a process by its id and start time, since the system reuses ids. */
export interface ProcessRef {
  readonly pid: number;
  readonly started: string | undefined;
}

export function processRefOf(pid: number): ProcessRef {
  return { pid, started: startTimeOf(pid) };
}

export function isRunning({ pid, started }: ProcessRef): boolean {
  return started !== undefined && startTimeOf(pid) === started;
}

function startTimeOf(pid: number): string | undefined {
  try {
    if (!existsSync('/proc/self/stat'))
      return (
        execFileSync('ps', ['-o', 'lstart=', '-p', String(pid)], { encoding: 'utf8' }).trim() || undefined
      );
    const fields = readFileSync(`/proc/${pid}/stat`, 'utf8')
      .replace(/^.*\) /s, '')
      .split(' ');
    const [state, threads, ticks] = [fields[0], fields[17], fields[19]];
    return state === 'Z' && threads === '1'
      ? undefined
      : `${readFileSync('/proc/sys/kernel/random/boot_id', 'utf8').trim()} ${ticks}`;
  } catch {
    return undefined;
  }
}

/** Signals a process to stop, and sends SIGKILL if it is still running after the grace period. */
export async function endProcess(ref: ProcessRef, first: NodeJS.Signals = 'SIGTERM'): Promise<void> {
  for (const signal of [first, 'SIGKILL'] as const) {
    try {
      if (isRunning(ref)) process.kill(ref.pid, signal);
    } catch {
      return;
    }
    for (let waited = 0; waited < GRACE_MS && isRunning(ref); waited += 25) await sleep(25);
  }
}

export function findOnPath(...names: string[]): string | undefined {
  const folders = (process.env.PATH ?? '').split(delimiter).filter(Boolean);
  return names.flatMap((name) => folders.map((folder) => join(folder, name))).find(isExecutable);
}

function isExecutable(path: string): boolean {
  try {
    accessSync(path, constants.X_OK);
    return true;
  } catch {
    return false;
  }
}
