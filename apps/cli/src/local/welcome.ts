import { join, relative } from 'node:path';
import type { InboxEntry, Page } from '#contracts';
import { ApiClient } from '../client/api.js';
import { colorize, print } from '../output/terminal.js';
import type { LocalInstance } from './data-folder.js';

/** Prints the instance's address, a sign-in link and commands to try. */
export async function printWelcome(
  instance: LocalInstance,
  folder: string,
  dataOption: string | undefined,
): Promise<void> {
  const shown = (name: string): string =>
    [relative('', join(folder, name)), join(folder, name)].find((path) => !path.startsWith('..')) ?? name;
  const command = process.env.npm_lifecycle_event ? 'npx countersign' : 'countersign';
  const data =
    dataOption === undefined
      ? ''
      : ` --data ${/^[\w./-]+$/.test(dataOption) ? dataOption : `'${dataOption.replaceAll("'", "'\\''")}'`}`;
  const { token } = await new ApiClient(instance.url, instance.adminToken).send<{ token: string }>(
    'POST',
    '/v1/users/admin/tokens',
    { name: 'sign-in link', expiresIn: 'P1D' },
  );
  print(
    '',
    `${colorize('green', 'Countersign is ready')} at ${colorize('bold', instance.url)}`,
    '',
    `  Sign in   ${instance.url}/#token=${token}`,
    `  API       send the adminToken in ${shown('local.json')} as a Bearer token`,
    `  Mail      ${process.env.SMTP_URL ? 'goes out by SMTP_URL' : shown('mail')}`,
    `  Log       ${shown('services.log')}`,
    '',
    'Open the link, or try this in another terminal:',
    ...(await nextSteps(instance)).map((step) => `  ${command} ${step}${data}`),
    '',
    'Ctrl-C stops it. The data stays.',
  );
}

async function nextSteps({ url, exampleTokens = {} }: LocalInstance): Promise<string[]> {
  for (const [user, token] of Object.entries(exampleTokens)) {
    const inbox = await new ApiClient(url, token).get<Page<InboxEntry>>('/v1/inbox').catch(() => undefined);
    const turn = inbox?.items.find(({ cycleId, approvalId }) => /^[\w-]+$/.test(cycleId + approvalId));
    if (turn) return [`inbox --as ${user}`, `sign ${turn.cycleId} ${turn.approvalId} --as ${user}`];
  }
  return ['import FILE.stp', 'status'];
}
