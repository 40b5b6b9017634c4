import { Controller } from '@nestjs/common';
import type { FastifyReply } from 'fastify';
import * as oidc from 'openid-client';
import type { UserDoc } from '#queries';
import { AppConfig, Logger, messageOf } from '#runtime';
import { ApiRoute, ValidatedRequest, type ApiRequest } from '../../http/api-request.js';
import { ProblemError } from '../../http/problem-error.js';
import { Cookie } from './cookie.js';
import { OidcAccountsService, type SignInFailure } from './oidc-accounts.service.js';
import { OidcClient } from './oidc-client.js';
import { SessionService } from './session.service.js';
import { TokenRepository } from './token.repository.js';

const ROUND_TRIP_SECONDS = 600;
/** To count as re-authentication, the sign-in at the provider must be at most this old. */
const FRESH_SECONDS = 60;

/** The authorization code flow with PKCE. It signs in existing users, and creates none. */
@Controller()
export class OidcController {
  private readonly cookie: Cookie;

  constructor(
    private readonly sessions: SessionService,
    private readonly client: OidcClient,
    private readonly accounts: OidcAccountsService,
    private readonly tokens: TokenRepository,
    private readonly config: AppConfig,
    private readonly logger: Logger,
  ) {
    this.cookie = new Cookie('oidc', config);
  }

  @ApiRoute('startOidc')
  async start(@ValidatedRequest() { query, reply }: ApiRequest<'startOidc'>): Promise<void> {
    const [verifier, state, nonce] = [oidc.randomPKCECodeVerifier(), oidc.randomState(), oidc.randomNonce()];
    const url = oidc.buildAuthorizationUrl(await this.client.configuration(), {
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
      (error: unknown): SignInFailure => {
        if (error instanceof ProblemError) throw error;
        return {
          failed: 'provider',
          reason: flow.has('state')
            ? reasonFor(error)
            : 'the browser sent no sign-in cookie: it has expired, or PUBLIC_URL is not the address in use',
        };
      },
    );
    if ('failed' in user) return this.fail(reply, user);
    const session = await this.sessions.find(request);
    if (confirming && session?.user._id !== user._id)
      return this.fail(reply, {
        failed: 'provider',
        reason: `the user '${user._id}' confirmed a session that is not theirs`,
      });
    if (confirming && session) await this.tokens.confirm(session.token._id);
    else await this.sessions.open(reply, user._id);
    const next = flow.get('next') ?? '/';
    reply.header('location', new URL(PUBLIC_URL + (next.startsWith('/') ? next : '/')).href);
  }

  private fail(reply: FastifyReply, { failed, ...fields }: SignInFailure): void {
    this.logger.warn('a sign-in through OpenID Connect failed', fields);
    reply.header('location', `${this.config.env.PUBLIC_URL}/?failed=${failed}`);
  }

  private async exchangeCodeForUser(
    url: URL,
    flow: URLSearchParams,
    confirming: boolean,
  ): Promise<UserDoc | SignInFailure> {
    const provider = await this.client.configuration();
    const checks = {
      pkceCodeVerifier: flow.get('verifier') ?? '',
      expectedState: flow.get('state') ?? '',
      expectedNonce: flow.get('nonce') ?? '',
      ...(confirming && { maxAge: FRESH_SECONDS }),
    };
    const granted = await oidc.authorizationCodeGrant(provider, url, checks);
    const claims = granted.claims();
    if (!claims) return { failed: 'provider', reason: 'the provider sent no ID token' };
    return this.accounts.userFor({ issuer: claims.iss, subject: claims.sub }, claims, () =>
      provider.serverMetadata().userinfo_endpoint
        ? oidc.fetchUserInfo(provider, granted.access_token, claims.sub)
        : Promise.resolve({}),
    );
  }
}

/** The cause of a failed exchange. The messages of openid-client are general, and the detail is in other fields. */
function reasonFor(error: unknown): string {
  if (error instanceof oidc.ResponseBodyError || error instanceof oidc.AuthorizationResponseError)
    return `the provider answered ${[error.error, error.error_description].filter(Boolean).join(': ')}`.slice(
      0,
      1000,
    );
  const cause = error instanceof Error && error.cause instanceof Error ? `: ${error.cause.message}` : '';
  return messageOf(error) + cause;
}
