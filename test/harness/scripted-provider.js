import { generateKeyPairSync, sign } from 'node:crypto';
import { once } from 'node:events';
import { createServer } from 'node:http';
import { text } from 'node:stream/consumers';

const encoded = (part) => Buffer.from(JSON.stringify(part)).toString('base64url');

/**
 * Starts an OpenID Connect provider on loopback, with no login page. It answers the next code with the claims in
 * `idToken` and `userInfo`. Like Google, it does not percent-decode the client id in a Basic header.
 */
export async function startScriptedProvider(clientId, clientSecret) {
  const { privateKey, publicKey } = generateKeyPairSync('rsa', { modulusLength: 2048 });
  const provider = { idToken: {}, userInfo: {} };
  const tokens = (form, { authorization }) => {
    const given = authorization ? atob(authorization.slice(6)) : `${form.client_id}:${form.client_secret}`;
    if (given !== `${clientId}:${clientSecret}`) return { error: 'invalid_client' };
    const now = Math.floor(Date.now() / 1000);
    const claims = { iss: provider.issuer, aud: clientId, iat: now, exp: now + 3600, ...provider.idToken };
    const signed = `${encoded({ alg: 'RS256' })}.${encoded(claims)}`;
    const signature = sign('sha256', Buffer.from(signed), privateKey).toString('base64url');
    return { token_type: 'Bearer', access_token: 'opaque', id_token: `${signed}.${signature}` };
  };
  const answers = {
    '/.well-known/openid-configuration': () => ({
      issuer: provider.issuer,
      authorization_endpoint: `${provider.issuer}/authorize`,
      token_endpoint: `${provider.issuer}/token`,
      userinfo_endpoint: `${provider.issuer}/userinfo`,
      jwks_uri: `${provider.issuer}/keys`,
      token_endpoint_auth_methods_supported: ['client_secret_post', 'client_secret_basic'],
    }),
    '/token': tokens,
    '/userinfo': () => provider.userInfo,
    '/keys': () => ({ keys: [publicKey.export({ format: 'jwk' })] }),
  };
  const server = createServer(async (request, response) => {
    const form = Object.fromEntries(new URLSearchParams(await text(request)));
    const answer = answers[request.url](form, request.headers);
    response
      .writeHead(answer.error ? 401 : 200, { 'content-type': 'application/json' })
      .end(JSON.stringify(answer));
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return Object.assign(provider, {
    issuer: `http://127.0.0.1:${server.address().port}`,
    close: () => server.close(),
  });
}
