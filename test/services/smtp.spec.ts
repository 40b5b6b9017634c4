import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { SmtpClient } from '../../dist/apps/notifications/src/mail/smtp-client.js';
import { AppConfig } from '../../dist/libs/runtime/src/index.js';
import { isolatedEnv, scratchFolder } from '../harness/instance.js';
import { startSmtpServer } from '../harness/smtp.js';

const MAIL = { from: 'countersign@example.com', to: 'design@example.com', text: 'Your turn' };
const toClose = [];
let starttls, trusted;
beforeAll(() => {
  const store = join(scratchFolder(), 'mail.p12');
  const keytool = (...args) =>
    execFileSync('keytool', [...args, '-keystore', store, '-storepass', 'changeit'], { stdio: 'pipe' });
  keytool('-genkeypair', '-keyalg', 'EC', '-dname', 'CN=mail', '-ext', 'san=ip:127.0.0.1');
  trusted = `?tls.ca=${encodeURIComponent(keytool('-exportcert', '-rfc'))}`;
  starttls = {
    disabledCommands: [],
    pfx: readFileSync(store),
    passphrase: 'changeit',
    key: undefined,
    cert: undefined,
  };
});
afterEach(() => Promise.all(toClose.splice(0).map((server) => server.close())));

/** A mail server that records each login, and accepts those that `accepts`. */
async function server(options = {}, accepts = () => true) {
  const logins = [];
  const relay = await startSmtpServer({
    allowInsecureAuth: true,
    authMethods: ['PLAIN', 'XOAUTH2'],
    onAuth(login, _, done) {
      logins.push(login);
      done(accepts(login) ? null : new Error('Authentication unsuccessful'), { user: login.username });
    },
    ...options,
  });
  toClose.push(relay);
  return Object.assign(relay, { logins, urlFor: (login) => relay.url.replace('//', `//${login}@`) });
}

const smtpClient = (SMTP_URL, env) =>
  new SmtpClient(SMTP_URL, AppConfig.from({ ...isolatedEnv(), SMTP_URL, ...env }).env);

describe('with TLS required', () => {
  const required = { SMTP_TLS: 'required' };

  it.each(['', '?requireTLS=false&ignoreTLS=true&opportunisticTLS=true'])(
    'gives neither password nor mail to a server without STARTTLS (%s)',
    async (query) => {
      const relay = await server();
      await expect(smtpClient(relay.urlFor('sender:password') + query, required).send(MAIL)).rejects.toThrow(
        /did not start TLS.*SMTP_TLS=optional/,
      );
      expect([relay.logins, relay.mails]).toEqual([[], []]);
    },
  );

  it('logs in only to a server whose certificate it trusts', async () => {
    const relay = await server(starttls);
    await expect(smtpClient(relay.urlFor('sender:password'), required).send(MAIL)).rejects.toThrow(
      /self.signed/,
    );
    expect(relay.logins).toEqual([]);
    await smtpClient(relay.urlFor('sender:pa%23ss') + trusted, required).send(MAIL);
    expect([relay.logins, relay.mails]).toMatchObject([
      [{ password: 'pa#ss' }],
      [{ secure: true, user: 'sender' }],
    ]);
  });
});

it("uses STARTTLS where it is optional and offered, and greets with the public host's name", async () => {
  const relays = [await server(), await server(starttls)];
  for (const { url } of relays)
    await smtpClient(url, { SMTP_TLS: 'optional', PUBLIC_URL: 'https://countersign.example.com:8443' }).send(
      MAIL,
    );
  expect(relays.map(({ mails }) => mails)).toMatchObject([
    [{ secure: false, greeting: 'countersign.example.com' }],
    [{ secure: true, greeting: 'countersign.example.com' }],
  ]);
});

describe('with OAuth 2.0', () => {
  /** A token endpoint that answers as Microsoft's does, and a client that uses it. */
  async function oauthClient(relay, { secret = 'the secret', lifetime = 3599 } = {}) {
    const requests = [];
    const endpoint = createServer(async (request, response) => {
      const form = Object.fromEntries(new URLSearchParams(await text(request)));
      requests.push(form);
      const [status, body] =
        form.client_secret === 'the secret'
          ? [200, { token_type: 'Bearer', expires_in: lifetime, access_token: `token-${requests.length}` }]
          : [
              401,
              {
                error: 'invalid_client',
                error_description: 'AADSTS7000215: Invalid client secret provided.',
              },
            ];
      response
        .writeHead(status, { 'content-type': 'application/json', connection: 'close' })
        .end(JSON.stringify(body));
    });
    await new Promise((resolve) => endpoint.listen(0, '127.0.0.1', resolve));
    toClose.push(endpoint);
    const smtp = smtpClient(relay.urlFor('countersign%40example.com') + trusted, {
      SMTP_TLS: 'required',
      SMTP_OAUTH_TOKEN_URL: `http://127.0.0.1:${endpoint.address().port}/token`,
      SMTP_OAUTH_CLIENT_ID: 'the client',
      SMTP_OAUTH_CLIENT_SECRET: secret,
      SMTP_OAUTH_SCOPE: 'the scope',
    });
    return { requests, send: () => smtp.send(MAIL) };
  }
  const tokensAt = ({ logins }) => logins.map(({ accessToken }) => accessToken);

  it('logs in with XOAUTH2, and fetches one token for many mails', async () => {
    const relay = await server(starttls);
    const { requests, send } = await oauthClient(relay);
    await Promise.all([send(), send()]);
    await send();
    expect(requests).toEqual([
      {
        grant_type: 'client_credentials',
        client_id: 'the client',
        client_secret: 'the secret',
        scope: 'the scope',
      },
    ]);
    expect(relay.logins).toMatchObject(
      Array(3).fill({ method: 'XOAUTH2', username: 'countersign@example.com', accessToken: 'token-1' }),
    );
    expect(relay.mails).toHaveLength(3);
  });

  it('replaces a token that has expired', async () => {
    const relay = await server(starttls);
    const { send } = await oauthClient(relay, { lifetime: 0 });
    await send();
    await send();
    expect(tokensAt(relay)).toEqual(['token-1', 'token-2']);
  });

  it('replaces a token that the server refuses', async () => {
    const relay = await server(starttls, ({ accessToken }) => accessToken !== 'token-1');
    const { send } = await oauthClient(relay);
    await expect(send()).rejects.toThrow('refused the access token');
    await send();
    expect([tokensAt(relay), relay.mails.length]).toEqual([['token-1', 'token-2'], 1]);
  });

  it("gives the provider's reason for refusing a token, and asks again for the next mail", async () => {
    const { requests, send } = await oauthClient(await server(starttls), { secret: 'expired' });
    for (const count of [1, 2]) {
      await expect(send()).rejects.toThrow(/no access token from .*HTTP 401, invalid_client, AADSTS7000215/);
      expect(requests).toHaveLength(count);
    }
  });

  it('sends no token in clear', async () => {
    const relay = await server();
    await expect((await oauthClient(relay)).send()).rejects.toThrow('did not start TLS');
    expect(relay.logins).toEqual([]);
  });
});
