// node identity-provider.js ISSUER COUNTERSIGN_URL: an OpenID Connect provider that believes any login.
import { createServer } from 'node:http';
import Provider from 'oidc-provider';

const [issuer, countersign] = process.argv.slice(2);
const provider = new Provider(issuer, {
  clients: [
    {
      client_id: 'countersign',
      client_secret: 'shared',
      redirect_uris: [`${countersign}/auth/oidc/callback`],
    },
  ],
  claims: { email: ['email', 'email_verified'] },
  // Its own pages load fonts from the internet.
  features: { devInteractions: { enabled: false } },
  findAccount: (_, sub) => ({
    accountId: sub,
    claims: () => ({ sub, email: `${sub}@example.com`, email_verified: sub !== 'unverified' }),
  }),
});

const handle = provider.callback();
createServer(async (request, response) => {
  const { pathname, searchParams } = new URL(request.url, issuer);
  if (!pathname.startsWith('/interaction/')) return handle(request, response);
  const accountId = searchParams.get('login');
  if (!accountId)
    return response
      .setHeader('content-type', 'text/html')
      .end('<form><label>Login <input name="login"></label><button>Continue</button></form>');
  const grant = new provider.Grant({ accountId, clientId: 'countersign' });
  grant.addOIDCScope('openid email');
  await provider.interactionFinished(request, response, {
    login: { accountId },
    consent: { grantId: await grant.save() },
  });
}).listen(new URL(issuer).port, '127.0.0.1', () => process.send('listening'));
