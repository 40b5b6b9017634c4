import { z } from 'zod';
import { messageOf } from './logger.js';

const TIMEOUT_MS = 10_000;
/** The share of a token's lifetime for which it is used. The rest allows for slow connections. */
const USABLE_LIFETIME = 0.8;

const granted = z.object({ access_token: z.string().min(1), expires_in: z.coerce.number().catch(300) });
const refused = z.object({ error: z.string(), error_description: z.string().optional() });

export interface OAuthClient {
  readonly tokenUrl: string;
  readonly clientId: string;
  readonly clientSecret: string;
  readonly scope?: string;
}

/** Fetches and caches access tokens with the OAuth 2.0 client credentials grant (RFC 6749, section 4.4). */
export class ClientCredentials {
  private token: Promise<string> | undefined;
  private renewAt = 0;

  constructor(private readonly client: OAuthClient) {}

  /** Returns a current token. Concurrent callers share one request. */
  accessToken(): Promise<string> {
    if (!this.token || Date.now() >= this.renewAt) {
      this.renewAt = Infinity;
      this.token = this.request().catch((error: unknown) => {
        this.discard();
        const cause = error instanceof Error ? (error.cause ?? error) : error;
        throw new Error(`no access token from ${this.client.tokenUrl}: ${messageOf(cause)}`);
      });
    }
    return this.token;
  }

  /** Drops the cached token, after a server has refused it. */
  discard(): void {
    this.token = undefined;
  }

  private async request(): Promise<string> {
    const { tokenUrl, clientId, clientSecret, scope } = this.client;
    const response = await fetch(tokenUrl, {
      method: 'POST',
      body: new URLSearchParams({
        grant_type: 'client_credentials',
        client_id: clientId,
        client_secret: clientSecret,
        ...(scope && { scope }),
      }),
      // A redirect would take the client secret to another address.
      redirect: 'error',
      signal: AbortSignal.timeout(TIMEOUT_MS),
    });
    const body: unknown = await response.json().catch(() => null);
    const grant = granted.safeParse(body).data;
    if (!response.ok || !grant) {
      const refusal = refused.safeParse(body).data;
      throw new Error(
        [`HTTP ${response.status}`, refusal?.error, refusal?.error_description].filter(Boolean).join(', '),
      );
    }
    this.renewAt = Date.now() + grant.expires_in * 1000 * USABLE_LIFETIME;
    return grant.access_token;
  }
}
