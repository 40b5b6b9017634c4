import { RateLimiterRes, type RateLimiterAbstract } from 'rate-limiter-flexible';
import { ProblemError } from './problem-error.js';

/** Counts one request against a limit, and answers 429 past it. */
export async function consumeRateLimit(limiter: RateLimiterAbstract, key: string): Promise<void> {
  try {
    await limiter.consume(key);
  } catch (refusal) {
    if (!(refusal instanceof RateLimiterRes)) throw refusal;
    const retryAfter = Math.ceil(refusal.msBeforeNext / 1000);
    throw new ProblemError(429, 'rate_limited', `too many tries: wait ${retryAfter} s`, { retryAfter });
  }
}
