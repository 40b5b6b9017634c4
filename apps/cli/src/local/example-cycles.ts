import { readFile } from 'node:fs/promises';
import { EXAMPLES } from '../package-paths.js';
import { inDays } from './example-concession.js';
import type { PostAs } from './example.js';

/** Seeds a template, and cycles from it that are approved, rejected, under way and stalled. */
export async function seedCycles(postAs: PostAs): Promise<void> {
  const cycle = JSON.parse(await readFile(new URL('part-release.json', EXAMPLES), 'utf8')) as object;
  await postAs('admin', '/v1/templates', {
    id: 'part-release',
    description: 'Design first, then stress and quality side by side.',
    cycle,
  });
  const start = (id: string, name: string, version: string): Promise<unknown> =>
    postAs('admin', '/v1/templates/part-release/cycles', {
      id: `release-${id.toLowerCase()}`,
      items: [{ id, version, name }],
    });
  const sign = (user: Parameters<PostAs>[0], id: string, more: object = {}): Promise<unknown> =>
    postAs(user, `/v1/cycles/release-${id}/approvals/${user}/sign-offs`, { decision: 'approve', ...more });

  await start('PN-110', 'Hinge pin', 'B');
  for (const user of ['design', 'stress', 'quality'] as const) await sign(user, 'pn-110');

  await start('LT-340', 'Door latch', 'A');
  await sign('design', 'lt-340');
  await sign('stress', 'lt-340', {
    decision: 'reject',
    comment: 'The margin at the hook is negative in the jammed case.',
  });

  await start('SL-520', 'Door seal', 'D');
  await sign('design', 'sl-520', { comment: 'Same profile as version C, in a softer compound.' });
  await postAs('admin', '/v1/cycles/release-sl-520/changes', {
    approvals: [
      { id: 'fire', purpose: 'Fire safety', approvers: [{ party: { id: 'chief' } }], dueAt: inDays(2) },
    ],
    relationships: [{ type: 'decomposition', relating: 'release', related: 'fire' }],
  });

  await start('ST-610', 'Door stay', 'A');
  await postAs('admin', '/v1/cycles/release-st-610/approvals/design/withdraw', {
    reason: 'The drawing was sent in error.',
  });
}
