import { randomBytes, scrypt, timingSafeEqual } from 'node:crypto';
import { Injectable } from '@nestjs/common';
import pLimit from 'p-limit';
import { RateLimiterMemory, RateLimiterRedis } from 'rate-limiter-flexible';
import { RedisConnections } from '#messaging';
import type { UserDoc } from '#queries';
import { AppConfig, derivedId } from '#runtime';
import { consumeRateLimit } from '../../http/rate-limit.js';

/** The scrypt cost, from OWASP's setting for 32 MiB. Each hash stores its own cost, so these values can be raised. */
const COST = { N: 2 ** 15, r: 8, p: 3 };
const WINDOW_SECONDS = 900;
/** Hashing shares Node's thread pool with file and name look-ups. */
const hashing = pLimit(2);

function derive(password: string, salt: string, cost: typeof COST): Promise<Buffer> {
  return hashing(
    () =>
      new Promise<Buffer>((resolve, reject) =>
        scrypt(password.normalize('NFKC'), salt, 32, { ...cost, maxmem: 2 ** 28 }, (error, key) =>
          error ? reject(error) : resolve(key),
        ),
      ),
  );
}

export async function hashPassword(password: string): Promise<string> {
  const salt = randomBytes(16).toString('base64url');
  return [
    'scrypt',
    COST.N,
    COST.r,
    COST.p,
    salt,
    (await derive(password, salt, COST)).toString('base64url'),
  ].join('$');
}

/** Checks passwords, and limits wrong guesses: 10 for an account and 100 from an address, in 15 minutes, across replicas. */
@Injectable()
export class PasswordService {
  private readonly byAccount: RateLimiterRedis;
  private readonly byAddress: RateLimiterRedis;

  constructor(redis: RedisConnections, config: AppConfig) {
    const storeClient = redis.failFastClient();
    const limiter = (name: string, points: number): RateLimiterRedis => {
      const options = {
        keyPrefix: `${config.env.COUNTERSIGN_PREFIX}:guesses:${name}`,
        points,
        duration: WINDOW_SECONDS,
      };
      return new RateLimiterRedis({
        ...options,
        storeClient,
        insuranceLimiter: new RateLimiterMemory(options),
      });
    };
    this.byAccount = limiter('account', 10);
    this.byAddress = limiter('address', 100);
  }

  /**
   * Checks a password. An unknown account, or one without a password, takes just as long, so timing reveals
   * nothing.
   */
  async matches(user: UserDoc | null, name: string, password: string, address: string): Promise<boolean> {
    const account = derivedId(user?._id ?? name.toLowerCase());
    await consumeRateLimit(this.byAddress, address);
    await consumeRateLimit(this.byAccount, account);
    const [, N = COST.N, r = COST.r, p = COST.p, salt = '', stored = ''] =
      user?.passwordHash?.split('$') ?? [];
    const [expected, found] = [
      Buffer.from(stored, 'base64url'),
      await derive(password, salt, { N: Number(N), r: Number(r), p: Number(p) }),
    ];
    if (!user?.active || expected.length !== found.length || !timingSafeEqual(expected, found)) return false;
    await Promise.all([this.byAccount.delete(account), this.byAddress.reward(address)]);
    return true;
  }
}
