import { isIPv4 } from 'node:net';
import { parseConnectionUrl } from 'nodemailer/lib/shared';
import type { SMTPTransportOptions } from 'nodemailer/lib/smtp-transport';
import { isLoopback, type Environment } from '#runtime';

/**
 * RFC 5321 (section 4.5.3.2.6) allows a server ten minutes to accept a message. A client that gives up sooner sends
 * again what the server may already have delivered.
 */
const TIMEOUTS = { connectionTimeout: 8_000, greetingTimeout: 30_000, socketTimeout: 600_000 };

/**
 * Builds nodemailer's options. TLS with a verified certificate is required, unless the server is on this machine or
 * `SMTP_TLS` is `optional`. The URL's query may set nodemailer's options, but cannot lift that requirement.
 */
export function smtpOptions(
  smtpUrl: string,
  { SMTP_TLS, PUBLIC_URL }: Pick<Environment, 'SMTP_TLS' | 'PUBLIC_URL'>,
): SMTPTransportOptions {
  const fromUrl = parseConnectionUrl(smtpUrl);
  const options = { ...TIMEOUTS, name: greetingName(new URL(PUBLIC_URL)), ...fromUrl };
  // nodemailer's `service` option replaces the URL's host.
  const local = isLoopback(new URL(smtpUrl)) && !fromUrl.service;
  const optional = local
    ? SMTP_TLS !== 'required'
    : SMTP_TLS === 'optional' && !fromUrl.auth && !fromUrl.secure;
  // Where clear text is acceptable, so is a certificate that no one has signed, which such relays often have.
  return optional
    ? { ...options, tls: { rejectUnauthorized: false, ...fromUrl.tls } }
    : { ...options, requireTLS: true };
}

/** The name for EHLO: a host name, or an address literal as in RFC 5321, section 4.1.3. */
function greetingName({ hostname }: URL): string {
  return isIPv4(hostname) ? `[${hostname}]` : hostname.replace(/^\[/, '[IPv6:');
}
