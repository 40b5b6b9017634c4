import { setTimeout as sleep } from 'node:timers/promises';
import { print } from '../output/terminal.js';

const POLL_MS = 1_000;

export interface Snapshot {
  readonly text: string;
  /** True if `--watch` should stop after this snapshot. */
  readonly final?: boolean;
}

/** Prints a snapshot. With `--watch`, polls and prints each snapshot that differs from the previous one. */
export async function printOrWatch(
  takeSnapshot: () => Promise<Snapshot>,
  options: { watch?: boolean; json?: boolean },
): Promise<void> {
  for (let last: string | undefined; ; await sleep(POLL_MS)) {
    const { text, final } = await takeSnapshot();
    if (text !== last) {
      if (options.watch && !options.json && process.stdout.isTTY) console.clear();
      print(text);
    }
    if (!options.watch || final) return;
    last = text;
  }
}
