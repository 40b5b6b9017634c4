import { Injectable } from '@nestjs/common';
import * as oidc from 'openid-client';
import { AppConfig, isLoopback, Logger, type Environment } from '#runtime';
import { ProblemError } from '../../http/problem-error.js';

/** Discovers the OpenID Connect provider on first use, and again after a failure. */
@Injectable()
export class OidcClient {
  private discovered: Promise<oidc.Configuration> | undefined;

  constructor(
    private readonly config: AppConfig,
    private readonly logger: Logger,
  ) {}

  configuration(): Promise<oidc.Configuration> {
    const { env } = this.config;
    if (env.OIDC_ISSUER === undefined)
      throw new ProblemError(404, 'oidc_not_configured', 'OpenID Connect is not set up here');
    const issuer = new URL(env.OIDC_ISSUER);
    const execute = isLoopback(issuer) ? [oidc.allowInsecureRequests] : [];
    this.discovered ??= oidc
      .discovery(issuer, env.OIDC_CLIENT_ID ?? '', undefined, clientAuthentication(env), { execute })
      .catch((error: unknown) => {
        this.discovered = undefined;
        this.logger.error('the OpenID Connect provider cannot be reached', { error });
        throw new ProblemError(503, 'unavailable', 'the sign-in provider cannot be reached');
      });
    return this.discovered;
  }
}

/**
 * Sends the client secret in the request body if the provider offers that. A Basic header has the client id
 * percent-encoded, which Google is reported not to decode.
 */
function clientAuthentication({
  OIDC_CLIENT_SECRET: secret,
  OIDC_CLIENT_AUTH_METHOD: method,
}: Environment): oidc.ClientAuth {
  if (secret === undefined) return oidc.None();
  return (server, ...request) => {
    const inBody = method
      ? method === 'client_secret_post'
      : server.token_endpoint_auth_methods_supported?.includes('client_secret_post');
    return (inBody ? oidc.ClientSecretPost : oidc.ClientSecretBasic)(secret)(server, ...request);
  };
}
