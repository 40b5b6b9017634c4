import { simpleParser } from 'mailparser';
import { SMTPServer } from 'smtp-server';
import { freePort } from '../../dist/apps/cli/src/local/ports.js';

/** Starts an SMTP server on loopback. While `failing` is set, it answers each mail with a temporary error. */
export async function startSmtpServer() {
  const port = await freePort();
  const smtp = { url: `smtp://127.0.0.1:${port}`, mails: [], refused: [], failing: false };
  smtp.to = (user) => smtp.mails.filter((mail) => mail.to.value[0].address === `${user}@example.com`);
  const server = new SMTPServer({
    authOptional: true,
    disableReverseLookup: true,
    disabledCommands: ['STARTTLS'],
    closeTimeout: 100,
    onData(stream, _, done) {
      simpleParser(stream).then((mail) => {
        (smtp.failing ? smtp.refused : smtp.mails).push(mail);
        done(smtp.failing ? Object.assign(new Error('try later'), { responseCode: 451 }) : null);
      }, done);
    },
  });
  server.on('error', () => undefined);
  await new Promise((resolve) => server.listen(port, '127.0.0.1', resolve));
  smtp.close = () => new Promise((resolve) => server.close(resolve));
  return smtp;
}
