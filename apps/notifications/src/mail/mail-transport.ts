import { mkdir, rename, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { Injectable } from '@nestjs/common';
import nodemailer from 'nodemailer';
import { AppConfig } from '#runtime';
import { SmtpClient } from './smtp-client.js';

export interface Mail {
  /** The basis of the `Message-ID`. A retry has the same id. */
  readonly id: string;
  readonly to: { readonly name: string; readonly address: string };
  readonly subject: string;
  readonly text: string;
  readonly html: string;
}

/** Sends by SMTP, or with none configured, writes `.eml` files to `mail` in the data folder. */
@Injectable()
export class MailTransport {
  private readonly smtp: SmtpClient | undefined;

  constructor(private readonly config: AppConfig) {
    const { env } = config;
    if (env.SMTP_URL !== undefined) this.smtp = new SmtpClient(env.SMTP_URL, env);
  }

  async send({ id, ...mail }: Mail): Promise<void> {
    const { MAIL_FROM, COUNTERSIGN_DATA } = this.config.env;
    const message = {
      ...mail,
      from: MAIL_FROM,
      messageId: `<${id}@countersign.invalid>`,
      headers: { 'Auto-Submitted': 'auto-generated' },
    };
    if (this.smtp) return this.smtp.send(message);
    const written = await nodemailer
      .createTransport({ streamTransport: true, buffer: true, newline: 'windows' })
      .sendMail(message);
    const folder = join(COUNTERSIGN_DATA, 'mail');
    await mkdir(folder, { recursive: true });
    const path = join(
      folder,
      `${mail.to.address.replace(/[^\w.@-]/g, '_').slice(0, 100)}-${id.slice(0, 12)}`,
    );
    await writeFile(`${path}.part`, written.message);
    await rename(`${path}.part`, `${path}.eml`);
  }
}
