import { AppConfig } from './app-config.js';

const SERVERS = {
  KAFKA_BROKERS: 'kafka:9092',
  MONGO_URL: 'mongodb://one:27017,two:27017/countersign',
  REDIS_URL: 'redis://redis',
};

it.each([
  ['TRUST_PROXY', '10.0.0.0/8, fd00::/8,::1, loopback'],
  ['SMTP_URL', 'smtps://sender:pa%23ss@mail.example.com:465'],
  ['PUBLIC_URL', 'https://countersign.example.com'],
])('takes %s=%s', (name, value) => {
  expect(AppConfig.from({ ...SERVERS, [name]: value }).env[name]).toBe(value);
});

it.each([
  ['TRUST_PROXY', 'true', 'must be a list of addresses or ranges'],
  ['SMTP_URL', 'smtp://sender:pa#ss@mail.example.com', 'is no valid URL'],
  ['REDIS_URL', 'redis://redis:port', 'is no valid URL'],
  ['KAFKA_SASL_MECHANISM', 'plain', 'needs KAFKA_SASL_USERNAME'],
  ['KAFKA_SESSION_MS', '1 minute', 'must be a whole number'],
])('refuses %s=%s, without repeating the value', (name, value, cause) => {
  const read = () => AppConfig.from({ ...SERVERS, [name]: value });
  expect(read).toThrow(`${name} ${cause}`);
  expect(read).not.toThrow(value);
});

it.each([
  [
    { SMTP_URL: 'smtp://sender:password@relay', SMTP_TLS: 'optional' },
    'SMTP_TLS must be required when SMTP_URL has a user',
  ],
  [{ SMTP_OAUTH_TOKEN_URL: 'http://login.example.com/token' }, 'SMTP_OAUTH_TOKEN_URL must use https'],
  [
    { SMTP_OAUTH_TOKEN_URL: 'https://login.example.com/token' },
    'SMTP_OAUTH_TOKEN_URL needs SMTP_OAUTH_CLIENT_ID',
  ],
  [{ SMTP_OAUTH_CLIENT_ID: 'client' }, 'SMTP_OAUTH_CLIENT_ID needs SMTP_OAUTH_TOKEN_URL'],
  [{ WEBHOOKS_ENCRYPTION_KEYS: `${'a'.repeat(64)},short` }, 'WEBHOOKS_ENCRYPTION_KEYS must be a key from'],
])('refuses %j', (variables, message) => {
  expect(() => AppConfig.from({ ...SERVERS, ...variables })).toThrow(message);
});
