import { resolve } from 'node:path';
import { z } from 'zod';
import { DEFAULT_PURPOSE_WORDS, type PurposeWords } from '#domain';
import { isLoopback } from './addresses.js';
import { Keyring } from './keyring.js';
import { InvalidLimitError, parseLimits, type ConfiguredLimits } from './limits.js';

export const SERVICES = ['gateway', 'ingestion', 'approvals', 'notifications', 'properties'] as const;
export type ServiceName = (typeof SERVICES)[number];

const needed = (example: string): { error: string } => ({ error: `must be set, for example to ${example}` });
const url = (schemes: string, example: string): z.ZodString =>
  z.string(needed(example)).regex(new RegExp(`^(${schemes})://\\S+$`), `must look like ${example}`);
/** MongoDB's may list several hosts, which is no URL. */
const plainUrl = (schemes: string, example: string): z.ZodString =>
  url(schemes, example).refine(
    (text) => !text.includes('://') || URL.canParse(text),
    'is no valid URL: check its port, and percent-encode a password',
  );
const tokenUrl = plainUrl('https?', 'https://login.example.com/token').refine(
  (text) => !URL.canParse(text) || text.startsWith('https:') || isLoopback(new URL(text)),
  'must use https, since the client secret is sent to it',
);
const smtpLogin = (text = ''): Partial<Pick<URL, 'username' | 'password'>> =>
  URL.canParse(text) ? new URL(text) : {};
const whole = (min: number, max: number): z.ZodCoercedNumber => {
  const error = `must be a whole number from ${min} to ${max}`;
  return z.coerce.number({ error }).int(error).min(min, error).max(max, error);
};
/** An address or a range, or one of Fastify's names for a range. */
const PROXY = /^(loopback|linklocal|uniquelocal|([\d.]+|[\da-f]*:[\da-f:.]+)(\/[\d.]+)?)$/i;
const words = (defaults: readonly string[]): z.ZodType<string[]> =>
  z
    .string()
    .default(defaults.join())
    .transform((list) =>
      list
        .split(',')
        .map((word) => word.trim())
        .filter(Boolean),
    );
const flag = z.stringbool({ error: 'must be true or false' }).default(false);

/** docs/configuration.md says what each one does. */
const environment = z
  .object({
    KAFKA_BROKERS: z
      .string(needed('127.0.0.1:9092'))
      .regex(/^[^\s,/]+:\d+(\s*,\s*[^\s,/]+:\d+)*$/, 'must be a list of host:port, such as 127.0.0.1:9092')
      .transform((list) => list.split(/\s*,\s*/)),
    KAFKA_TLS: flag,
    KAFKA_TLS_CA: z.string().optional(),
    KAFKA_TLS_CERT: z.string().optional(),
    KAFKA_TLS_KEY: z.string().optional(),
    KAFKA_SASL_MECHANISM: z
      .enum(
        ['plain', 'scram-sha-256', 'scram-sha-512', 'oauthbearer'],
        'must be plain, scram-sha-256, scram-sha-512 or oauthbearer',
      )
      .optional(),
    KAFKA_SASL_USERNAME: z.string().optional(),
    KAFKA_SASL_PASSWORD: z.string().optional(),
    KAFKA_OAUTH_TOKEN_URL: tokenUrl.optional(),
    KAFKA_OAUTH_SCOPE: z.string().optional(),
    KAFKA_OAUTH_EXTENSIONS: z
      .string()
      .regex(
        /^[a-z]+=[^\s,=]+(,[a-z]+=[^\s,=]+)*$/i,
        'must look like logicalCluster=lkc-1,identityPoolId=pool-1',
      )
      .transform((list) =>
        Object.fromEntries(
          list.split(',').map((pair): [string, string] => {
            const [name = '', value = ''] = pair.split('=');
            return [name, value];
          }),
        ),
      )
      .optional(),
    KAFKA_PARTITIONS: whole(1, 1000).default(6),
    KAFKA_REPLICATION_FACTOR: whole(1, 10).optional(),
    KAFKA_SESSION_MS: whole(6_000, 300_000).default(10_000),
    MONGO_URL: url('mongodb|mongodb\\+srv', 'mongodb://127.0.0.1:27017/countersign'),
    REDIS_URL: plainUrl('rediss?', 'redis://127.0.0.1:6379'),
    REDIS_CLUSTER: flag,
    COUNTERSIGN_PREFIX: z
      .string()
      .regex(/^[\w.-]{1,40}$/, 'may hold up to 40 letters, digits, dots and dashes')
      .default('countersign'),
    COUNTERSIGN_DATA: z
      .string()
      .default('.countersign')
      .transform((path) => resolve(path)),
    COUNTERSIGN_ADMIN_TOKEN: z.string().min(24, 'must have at least 24 characters').optional(),
    HOST: z.string().default('127.0.0.1'),
    PORT: whole(0, 65_535).optional(),
    PUBLIC_URL: plainUrl('https?', 'https://countersign.example.com')
      .default('http://127.0.0.1:4710')
      .transform((address) => address.replace(/\/+$/, '')),
    OUTCOME_WAIT_MS: whole(0, 120_000).default(10_000),
    SMTP_URL: plainUrl('smtps?', 'smtp://127.0.0.1:25').optional(),
    SMTP_TLS: z.enum(['required', 'optional'], 'must be required or optional').optional(),
    SMTP_OAUTH_TOKEN_URL: tokenUrl.optional(),
    SMTP_OAUTH_CLIENT_ID: z.string().optional(),
    SMTP_OAUTH_CLIENT_SECRET: z.string().optional(),
    SMTP_OAUTH_SCOPE: z.string().optional(),
    MAIL_FROM: z.string().default('Countersign <countersign@localhost>'),
    MAIL_SETTLE_MS: whole(0, 600_000).default(2_000),
    WEBHOOKS_ALLOW_PRIVATE: flag,
    WEBHOOKS_ENCRYPTION_KEYS: z
      .string()
      .trim()
      .regex(
        /^[\da-f]{64}(\s*,\s*[\da-f]{64})*$/i,
        "must be a key from 'openssl rand -hex 32', or several with commas between",
      )
      .optional()
      .transform((list) => new Keyring(list?.split(/\s*,\s*/) ?? [])),
    OIDC_ISSUER: plainUrl('https?', 'https://login.example.com').optional(),
    OIDC_CLIENT_ID: z.string().optional(),
    OIDC_CLIENT_SECRET: z.string().optional(),
    OIDC_CLIENT_AUTH_METHOD: z
      .enum(
        ['client_secret_post', 'client_secret_basic'],
        'must be client_secret_post or client_secret_basic',
      )
      .optional(),
    OIDC_TRUST_EMAIL: flag,
    TRUST_PROXY: z
      .string()
      .refine(
        (list) => list.split(',').every((one) => PROXY.test(one.trim())),
        'must be a list of addresses or ranges, such as 10.0.0.0/8',
      )
      .optional(),
    RATE_LIMIT_PER_MINUTE: whole(1, 1e9).default(60_000),
    /** Only `countersign up` sets this. */
    COUNTERSIGN_EXAMPLE_USERS: z.string().optional(),
    NON_RELEASING_PURPOSES: words(DEFAULT_PURPOSE_WORDS.nonReleasing),
    STOPPING_PURPOSES: words(DEFAULT_PURPOSE_WORDS.stopping),
    RETENTION_DAYS: whole(8, 36_500).default(90),
    LOG_LEVEL: z
      .enum(['debug', 'info', 'warn', 'error', 'silent'], 'must be debug, info, warn, error or silent')
      .default('info'),
  })
  .refine((env) => !env.KAFKA_SASL_MECHANISM || (env.KAFKA_SASL_USERNAME && env.KAFKA_SASL_PASSWORD), {
    path: ['KAFKA_SASL_MECHANISM'],
    error: 'needs KAFKA_SASL_USERNAME and KAFKA_SASL_PASSWORD',
  })
  .refine(
    ({ SMTP_TLS, SMTP_URL }) =>
      SMTP_TLS !== 'optional' || !(smtpLogin(SMTP_URL).username || smtpLogin(SMTP_URL).password),
    {
      path: ['SMTP_TLS'],
      error: 'must be required when SMTP_URL has a user, so that no password or token is sent in clear',
    },
  )
  .refine(
    (env) =>
      !env.SMTP_OAUTH_TOKEN_URL ||
      (env.SMTP_OAUTH_CLIENT_ID && env.SMTP_OAUTH_CLIENT_SECRET && smtpLogin(env.SMTP_URL).username),
    {
      path: ['SMTP_OAUTH_TOKEN_URL'],
      error: 'needs SMTP_OAUTH_CLIENT_ID, SMTP_OAUTH_CLIENT_SECRET, and the mailbox as the user in SMTP_URL',
    },
  )
  .refine((env) => env.SMTP_OAUTH_TOKEN_URL || !env.SMTP_OAUTH_CLIENT_ID, {
    path: ['SMTP_OAUTH_CLIENT_ID'],
    error: 'needs SMTP_OAUTH_TOKEN_URL',
  })
  .refine((env) => env.KAFKA_SASL_MECHANISM !== 'oauthbearer' || env.KAFKA_OAUTH_TOKEN_URL, {
    path: ['KAFKA_SASL_MECHANISM'],
    error: 'needs KAFKA_OAUTH_TOKEN_URL',
  })
  .refine((env) => !env.OIDC_ISSUER || env.OIDC_CLIENT_ID, {
    path: ['OIDC_ISSUER'],
    error: 'needs OIDC_CLIENT_ID',
  })
  .refine((env) => env.KAFKA_TLS || !(env.KAFKA_TLS_CA ?? env.KAFKA_TLS_CERT), {
    path: ['KAFKA_TLS'],
    error: 'must be true when a certificate is given',
  });

export type Environment = Readonly<z.infer<typeof environment>>;

/** Something about the set-up that an operator must put right. Its message says what. */
export class SetupError extends Error {}

export class AppConfig {
  private constructor(
    readonly env: Environment,
    readonly limits: ConfiguredLimits,
  ) {}

  get purposes(): PurposeWords {
    return { nonReleasing: this.env.NON_RELEASING_PURPOSES, stopping: this.env.STOPPING_PURPOSES };
  }

  /** @throws SetupError, naming every variable that is wrong, and never its value. */
  static from(variables: Readonly<Record<string, string | undefined>>): AppConfig {
    const parsed = environment.safeParse(
      Object.fromEntries(Object.entries(variables).filter(([, value]) => value?.trim())),
    );
    if (!parsed.success)
      throw new SetupError(
        parsed.error.issues.map(({ path, message }) => `${path.join()} ${message}`).join('; '),
      );
    try {
      return new AppConfig(parsed.data, parseLimits(variables));
    } catch (error) {
      throw error instanceof InvalidLimitError ? new SetupError(error.message) : error;
    }
  }
}
