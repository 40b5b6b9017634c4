import { execFileSync } from 'node:child_process';
import { once } from 'node:events';
import { appendFileSync, rmSync } from 'node:fs';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { LocalServer } from '../../dist/apps/cli/src/local/local-server.js';
import { kafka } from '../../dist/apps/cli/src/local/server-definitions.js';
import { countersign } from '../harness/cli.js';
import { approval } from '../harness/client.js';
import { isolatedEnv, scratchFolder } from '../harness/instance.js';
import { Replicas } from '../harness/replicas.js';
import { until } from '../harness/wait.js';

const PASSWORD = 'the-broker-password';
const folder = scratchFolder();
const [store, certificate] = ['broker.p12', 'broker.pem'].map((name) => join(folder, name));

const SECURED = `
listener.security.protocol.map=PLAINTEXT:SASL_SSL,CONTROLLER:PLAINTEXT
inter.broker.listener.name=PLAINTEXT
sasl.enabled.mechanisms=PLAIN,SCRAM-SHA-512,OAUTHBEARER
listener.name.plaintext.oauthbearer.sasl.jaas.config=org.apache.kafka.common.security.oauthbearer.OAuthBearerLoginModule required unsecuredLoginStringClaim_sub="broker" unsecuredValidatorRequiredScope="kafka";
listener.name.plaintext.oauthbearer.connections.max.reauth.ms=3600000
listener.name.plaintext.scram-sha-512.sasl.jaas.config=org.apache.kafka.common.security.scram.ScramLoginModule required;
sasl.mechanism.inter.broker.protocol=PLAIN
listener.name.plaintext.plain.sasl.jaas.config=org.apache.kafka.common.security.plain.PlainLoginModule required username="countersign" password="${PASSWORD}" user_countersign="${PASSWORD}";
ssl.keystore.location=${store}
ssl.keystore.password=changeit
ssl.truststore.type=PEM
ssl.truststore.location=${certificate}
`;

async function prepare(own, ...ports) {
  const command = await kafka.prepare(own, ...ports);
  appendFileSync(join(own, 'server.properties'), SECURED);
  // A SCRAM user is part of the cluster's metadata, so the storage is formatted again with one.
  rmSync(join(own, 'data'), { recursive: true });
  const user = `SCRAM-SHA-512=[name=countersign,password=${PASSWORD}]`;
  const format = ['format', '-t', 'countersign-secured-AQ', '-c', 'server.properties', '--add-scram', user];
  execFileSync('java', [...command.slice(1, -2), 'kafka.tools.StorageTool', ...format], {
    cwd: own,
    stdio: 'pipe',
  });
  return command;
}

const broker = new LocalServer({ ...kafka, prepare }, folder, () => undefined);

/** A token endpoint. Its tokens are unsigned, which the broker's default validator accepts. */
const tokenServer = createServer(async (request, response) => {
  const form = Object.fromEntries(new URLSearchParams(await text(request)));
  const known =
    form.grant_type === 'client_credentials' &&
    form.client_id === 'countersign' &&
    form.client_secret === PASSWORD;
  if (!known) return response.writeHead(401).end('{"error":"invalid_client"}');
  // kafkajs authenticates again ten seconds before a token expires.
  const claims = { sub: form.client_id, scope: form.scope, exp: Date.now() / 1000 + 12 };
  const parts = [{ alg: 'none' }, claims].map((part) =>
    Buffer.from(JSON.stringify(part)).toString('base64url'),
  );
  tokens.push(`${parts.join('.')}.`);
  response.end(JSON.stringify({ access_token: tokens.at(-1), expires_in: 2 }));
});
const tokens = [];
const OAUTH = { KAFKA_SASL_MECHANISM: 'oauthbearer' };
let env;
beforeAll(async () => {
  const keytool = (...args) =>
    execFileSync('keytool', [...args, '-keystore', store, '-storepass', 'changeit'], { stdio: 'pipe' });
  keytool('-genkeypair', '-keyalg', 'EC', '-dname', 'CN=broker', '-ext', 'san=ip:127.0.0.1');
  keytool('-exportcert', '-rfc', '-file', certificate);
  await Promise.all([broker.start(), once(tokenServer.listen(0, '127.0.0.1'), 'listening')]);
  env = {
    ...isolatedEnv(),
    KAFKA_BROKERS: broker.address,
    KAFKA_TLS: 'true',
    KAFKA_TLS_CA: certificate,
    KAFKA_SASL_MECHANISM: 'plain',
    KAFKA_SASL_USERNAME: 'countersign',
    KAFKA_SASL_PASSWORD: PASSWORD,
    KAFKA_OAUTH_TOKEN_URL: `http://127.0.0.1:${tokenServer.address().port}/token`,
    KAFKA_OAUTH_SCOPE: 'kafka',
    KAFKA_OAUTH_EXTENSIONS: 'logicalCluster=lkc-1',
  };
});
afterAll(() => Promise.all([broker.stop('SIGKILL'), tokenServer.close()]));

it('works over TLS with SASL, plain or SCRAM, and logs no secret', async () => {
  const app = new Replicas({ ...env, LOG_LEVEL: 'debug' });
  try {
    await Promise.all([
      app.add('gateway'),
      app.add('approvals', { env: { KAFKA_SASL_MECHANISM: 'scram-sha-512' } }),
    ]);
    await app.admin.create({ id: 'c', approvals: [approval('a', ['admin'])] });
    expect((await app.admin.sign('c', 'a')).body.status).toBe('approved');
    const log = app.all.map(({ run }) => run.stdout + run.stderr).join('');
    expect(['"ready"', PASSWORD, app.admin.token].map((text) => log.includes(text))).toEqual([
      true,
      false,
      false,
    ]);
  } finally {
    await app.close();
  }
});

it('works with OAUTHBEARER, also after its token is renewed, and logs no token', async () => {
  const app = new Replicas({ ...env, ...isolatedEnv(), KAFKA_BROKERS: broker.address, LOG_LEVEL: 'debug' });
  try {
    const [, approvals] = await Promise.all([app.add('gateway'), app.add('approvals', { env: OAUTH })]);
    await app.admin.create({ id: 'c', approvals: [approval('a', ['admin'])] });
    const issued = tokens.length;
    await until(() => tokens.length > issued);
    expect((await app.admin.sign('c', 'a')).body.status).toBe('approved');
    const log = approvals.run.stdout + approvals.run.stderr;
    expect([PASSWORD, ...tokens].filter((secret) => log.includes(secret))).toEqual([]);
  } finally {
    await app.close();
  }
});

it.each([
  [{ ...OAUTH, KAFKA_SASL_PASSWORD: 'wrong' }, /no access token from .*invalid_client/],
  [{ ...OAUTH, KAFKA_OAUTH_SCOPE: 'other' }, /OAUTHBEARER authentication failed/],
  [{ KAFKA_SASL_PASSWORD: 'wrong' }, /Authentication failed/i],
  [{ KAFKA_TLS_CA: '' }, /self.signed/],
])('does not start with %j', async (wrong, cause) => {
  const { code, stderr } = await countersign(['serve', 'approvals'], {
    env: { ...env, ...wrong, PORT: '0' },
  });
  expect([code > 0, stderr]).toEqual([true, expect.stringMatching(cause)]);
});
