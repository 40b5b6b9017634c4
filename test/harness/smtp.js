import { simpleParser } from 'mailparser';
import { SMTPServer } from 'smtp-server';
import { freePort } from '../../dist/apps/cli/src/local/ports.js';

/**
 * Starts an SMTP server on loopback, with any further `options` of smtp-server. It answers a mail once
 * `beforeReply(mail)` has resolved, and with a temporary error while `failing` is set.
 */
export async function startSmtpServer(options = {}) {
  const port = await freePort();
  const smtp = { url: `smtp://127.0.0.1:${port}`, mails: [], refused: [], failing: false };
  smtp.to = (user) => smtp.mails.filter((mail) => mail.to.value[0].address === `${user}@example.com`);
  const server = new SMTPServer({
    authOptional: true,
    disableReverseLookup: true,
    disabledCommands: ['STARTTLS'],
    closeTimeout: 100,
    ...options,
    onData(stream, session, done) {
      simpleParser(stream).then(async (mail) => {
        Object.assign(mail, {
          greeting: session.hostNameAppearsAs,
          secure: session.secure,
          user: session.user,
        });
        (smtp.failing ? smtp.refused : smtp.mails).push(mail);
        const { failing } = smtp;
        await smtp.beforeReply?.(mail);
        done(failing ? Object.assign(new Error('try later'), { responseCode: 451 }) : null);
      }, done);
    },
  });
  server.on('error', () => undefined);
  await new Promise((resolve) => server.listen(port, '127.0.0.1', resolve));
  smtp.close = () => new Promise((resolve) => server.close(resolve));
  return smtp;
}
