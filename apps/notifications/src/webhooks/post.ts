import { lookup } from 'node:dns';
import http from 'node:http';
import https from 'node:https';
import type { LookupFunction } from 'node:net';
import { Webhook as Signer } from 'standardwebhooks';
import { signingSecrets, type DeliveryDoc, type WebhookDoc } from '#queries';
import { isPlainlyPrivate, isPublicAddress, type Environment } from '#runtime';
import { retryAfterMs } from './retry-after.js';

export const TIMEOUT_MS = 10_000;
const REFUSED = 'the address is private or loopback, and WEBHOOKS_ALLOW_PRIVATE is not set';

/**
 * A DNS lookup that fails on private addresses. It checks the addresses that the socket then uses, which defeats
 * DNS rebinding.
 */
const publicOnly: LookupFunction = (hostname, options, done) => {
  lookup(hostname, options, (error, found, family) => {
    const addresses = error ? [] : typeof found === 'string' ? [found] : found.map(({ address }) => address);
    done(error ?? (addresses.every(isPublicAddress) ? null : new Error(REFUSED)), found, family);
  });
};

export interface ReceiverResponse {
  readonly status: number;
  readonly retryAfterMs: number | null;
}

/** Posts a delivery with a Standard Webhooks signature. Redirects are not followed. */
export async function post(
  webhook: WebhookDoc,
  { _id: id, body }: DeliveryDoc,
  { WEBHOOKS_ALLOW_PRIVATE: allowPrivate, WEBHOOKS_ENCRYPTION_KEYS: keyring }: Environment,
): Promise<ReceiverResponse> {
  const url = new URL(webhook.url);
  if (!allowPrivate && isPlainlyPrivate(url)) throw new Error(REFUSED);
  const now = new Date();
  const secrets = signingSecrets(webhook, keyring);
  const headers = {
    'content-type': 'application/json',
    'content-length': Buffer.byteLength(body),
    'user-agent': 'Countersign',
    'webhook-id': id,
    'webhook-timestamp': Math.floor(now.getTime() / 1000),
    'webhook-signature': secrets.map((one) => new Signer(one).sign(id, now, body)).join(' '),
  };
  return new Promise((resolve, reject) => {
    const options = {
      method: 'POST',
      headers,
      signal: AbortSignal.timeout(TIMEOUT_MS),
      lookup: allowPrivate ? undefined : publicOnly,
    };
    (url.protocol === 'https:' ? https : http)
      .request(url, options, (response) =>
        resolve({
          status: response.on('error', () => undefined).resume().statusCode ?? 0,
          retryAfterMs: retryAfterMs(response.headers, Date.now()),
        }),
      )
      .on('error', (error) =>
        reject(error.name === 'AbortError' ? new Error(`no answer within ${TIMEOUT_MS / 1000} s`) : error),
      )
      .end(body);
  });
}
