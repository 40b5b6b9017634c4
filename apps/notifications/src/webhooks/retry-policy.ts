import type { Webhook } from '#contracts';
import { DecryptionError } from '#runtime';
import type { ReceiverResponse } from './post.js';

/** The pauses between attempts. The last one repeats until the delivery expires. */
const RETRY_SECONDS = [1, 5, 15, 60, 300, 900, 3600];
const MISSING_KEY_PAUSE_MS = 5_000;

/** The least time between two requests. Slack allows a webhook one message a second, and Teams 60 in 30 seconds. */
export const PACE_MS: Readonly<Record<Webhook['format'], number>> = { standard: 0, slack: 1_000, teams: 500 };

export interface Retry {
  /** The wait before this delivery is due again. With null it keeps its due time, and so its place in the order. */
  readonly deliveryMs: number | null;
  /** The wait before any request to this receiver. */
  readonly receiverMs: number;
}

/** Decides what follows a failed attempt, given the response or the error, and the number of earlier failures. */
export function retryFor(outcome: ReceiverResponse | Error, failures: number): Retry {
  const backoffMs =
    (RETRY_SECONDS[Math.min(failures, RETRY_SECONDS.length - 1)] ?? 0) * 1000 * (0.9 + Math.random() / 5);
  if (outcome instanceof DecryptionError) return { deliveryMs: null, receiverMs: MISSING_KEY_PAUSE_MS };
  if (outcome instanceof Error) return { deliveryMs: backoffMs, receiverMs: 0 };
  if (outcome.status === 429) return { deliveryMs: null, receiverMs: outcome.retryAfterMs ?? backoffMs };
  return { deliveryMs: backoffMs, receiverMs: outcome.retryAfterMs ?? 0 };
}
