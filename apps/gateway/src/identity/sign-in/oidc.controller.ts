import { Controller } from '@nestjs/common';
import * as oidc from 'openid-client';
import { UserQueries, type UserDoc } from '#queries';
import { AppConfig, Logger } from '#runtime';
import { ApiRoute, ValidatedRequest, type ApiRequest } from '../../http/api-request.js';
import { ProblemError } from '../../http/problem-error.js';
import { Cookie } from './cookie.js';
import { SessionService } from './session.service.js';
import { TokenRepository } from './token.repository.js';

const ROUND_TRIP_SECONDS = 600;
/** To count as re-authentication, the sign-in at the provider must be at most this old. */
const FRESH_SECONDS = 60;

/** The authorization code flow with PKCE. A person is matched to a user by a verified mail address; no user is made. */
@Controller()
export class OidcController {
  private readonly cookie: Cookie;
  private configuration: Promise<oidc.Configuration> | undefined;

  constructor(
    private readonly sessions: SessionService,
    private readonly users: UserQueries,
    private readonly tokens: TokenRepository,
    private readonly config: AppConfig,
    private readonly logger: Logger,
  ) {
    this.cookie = new Cookie('oidc', config);
  }

  @ApiRoute('startOidc')
  async start(@ValidatedRequest() { query, reply }: ApiRequest<'startOidc'>): Promise<void> {
    const [verifier, state, nonce] = [oidc.randomPKCECodeVerifier(), oidc.randomState(), oidc.randomNonce()];
    const url = oidc.buildAuthorizationUrl(await this.provider(), {
      redirect_uri: `${this.config.env.PUBLIC_URL}/auth/oidc/callback`,
      scope: 'openid email',
      code_challenge: await oidc.calculatePKCECodeChallenge(verifier),
      code_challenge_method: 'S256',
      state,
      nonce,
      ...(query.confirm && { prompt: 'login', max_age: '0' }),
    });
    this.cookie.write(
      reply,
      new URLSearchParams({
        verifier,
        state,
        nonce,
        next: query.next,
        confirm: String(query.confirm),
      }).toString(),
      ROUND_TRIP_SECONDS,
    );
    reply.header('location', url.href);
  }

  @ApiRoute('finishOidc')
  async finish(@ValidatedRequest() { request, reply }: ApiRequest<'finishOidc'>): Promise<void> {
    const { PUBLIC_URL } = this.config.env;
    const flow = new URLSearchParams(this.cookie.read(request));
    const confirming = flow.get('confirm') === 'true';
    this.cookie.write(reply, '');
    const user = await this.exchangeCodeForUser(new URL(PUBLIC_URL + request.url), flow, confirming).catch(
      (error: unknown) => {
        if (error instanceof ProblemError) throw error;
        this.logger.warn('a sign-in through OpenID Connect failed', { error });
      },
    );
    const session = await this.sessions.find(request);
    if (!user || (confirming && session?.user._id !== user._id))
      return void reply.header('location', `${PUBLIC_URL}/?failed=${user === null ? 'no-user' : 'provider'}`);
    if (confirming && session) await this.tokens.confirm(session.token._id);
    else await this.sessions.open(reply, user._id);
    const next = flow.get('next') ?? '/';
    reply.header('location', new URL(PUBLIC_URL + (next.startsWith('/') ? next : '/')).href);
  }

  private async exchangeCodeForUser(
    url: URL,
    flow: URLSearchParams,
    confirming: boolean,
  ): Promise<UserDoc | null> {
    const provider = await this.provider();
    const checks = {
      pkceCodeVerifier: flow.get('verifier') ?? '',
      expectedState: flow.get('state') ?? '',
      expectedNonce: flow.get('nonce') ?? '',
      ...(confirming && { maxAge: FRESH_SECONDS }),
    };
    const granted = await oidc.authorizationCodeGrant(provider, url, checks);
    const claims = granted.claims();
    const { email, email_verified: verified } = claims?.email
      ? claims
      : await oidc.fetchUserInfo(provider, granted.access_token, claims?.sub ?? '');
    return verified === true && typeof email === 'string' ? this.users.findByEmail(email) : null;
  }

  private provider(): Promise<oidc.Configuration> {
    const { OIDC_ISSUER, OIDC_CLIENT_ID = '', OIDC_CLIENT_SECRET } = this.config.env;
    if (OIDC_ISSUER === undefined)
      throw new ProblemError(404, 'oidc_not_configured', 'OpenID Connect is not set up here');
    const issuer = new URL(OIDC_ISSUER);
    const execute = ['127.0.0.1', 'localhost', '[::1]'].includes(issuer.hostname)
      ? [oidc.allowInsecureRequests]
      : [];
    const authentication =
      OIDC_CLIENT_SECRET === undefined ? oidc.None() : oidc.ClientSecretBasic(OIDC_CLIENT_SECRET);
    this.configuration ??= oidc
      .discovery(issuer, OIDC_CLIENT_ID, undefined, authentication, { execute })
      .catch((error: unknown) => {
        this.configuration = undefined;
        this.logger.error('the OpenID Connect provider cannot be reached', { error });
        throw new ProblemError(503, 'unavailable', 'the sign-in provider cannot be reached');
      });
    return this.configuration;
  }
}
