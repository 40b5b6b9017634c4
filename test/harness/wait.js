import { setTimeout as sleep } from 'node:timers/promises';

/** Polls until `condition` returns a truthy value, and returns it. An error is ignored until the timeout. */
export async function until(condition, timeoutMs = 45_000) {
  const deadline = Date.now() + timeoutMs;
  for (let failure; ; await sleep(40)) {
    try {
      const answer = await condition();
      if (answer) return answer;
    } catch (error) {
      failure = error;
    }
    if (Date.now() > deadline) throw failure ?? new Error(`never came true: ${condition}`);
  }
}
