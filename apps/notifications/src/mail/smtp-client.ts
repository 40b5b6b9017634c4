import nodemailer, { type SendMailOptions } from 'nodemailer';
import type { SMTPTransportOptions } from 'nodemailer/lib/smtp-transport';
import { ClientCredentials, messageOf, type Environment } from '#runtime';
import { smtpOptions } from './smtp-options.js';

/** Sends mail to the server at `SMTP_URL`, over a new connection each time. */
export class SmtpClient {
  private readonly options: SMTPTransportOptions;
  private readonly oauth: ClientCredentials | undefined;

  constructor(smtpUrl: string, env: Environment) {
    this.options = smtpOptions(smtpUrl, env);
    const {
      SMTP_OAUTH_TOKEN_URL: tokenUrl,
      SMTP_OAUTH_CLIENT_ID: clientId,
      SMTP_OAUTH_CLIENT_SECRET: clientSecret,
    } = env;
    if (tokenUrl && clientId && clientSecret)
      this.oauth = new ClientCredentials({ tokenUrl, clientId, clientSecret, scope: env.SMTP_OAUTH_SCOPE });
  }

  /** Rejects with nodemailer's error, whose `responseCode` is the server's reply, unless an early retry may succeed. */
  async send(message: SendMailOptions): Promise<void> {
    const accessToken = await this.oauth?.accessToken();
    const transport = nodemailer.createTransport({
      ...this.options,
      ...(accessToken && { auth: { type: 'OAuth2', user: this.options.auth?.user, accessToken } }),
    });
    try {
      await transport.sendMail(message);
    } catch (error) {
      const code = error instanceof Error && 'code' in error ? error.code : undefined;
      if (code === 'ETLS' && this.options.requireTLS)
        throw new Error(
          `the mail server did not start TLS (${messageOf(error)}): enable STARTTLS there, or set SMTP_TLS=optional for a relay that needs no password`,
          { cause: error },
        );
      if (code !== 'EAUTH' || !this.oauth) throw error;
      this.oauth.discard();
      throw new Error(`the mail server refused the access token (${messageOf(error)})`, { cause: error });
    } finally {
      transport.close();
    }
  }
}
