import { readFile } from 'node:fs/promises';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Import, Page } from '#contracts';
import type { CycleView } from '#domain';
import { ApiError, type Api } from '../client/api.js';
import { Failure } from '../failure.js';
import { EXAMPLES } from '../package-paths.js';

const APPROVERS = {
  design: 'Design office',
  stress: 'Stress office',
  chief: 'Chief engineer',
  quality: 'Quality office',
};

/** Imports the example release and makes a user for each of its approvers. Gives their tokens. Safe to repeat. */
export async function seedExample(api: Api): Promise<Record<string, string>> {
  const cycle = await importExample(api, 'hinge-release.stp');
  const parties = cycle.approvals.flatMap(({ approvers }) => approvers.map(({ party }) => party));
  const tokens: Record<string, string> = {};
  for (const [id, name] of Object.entries(APPROVERS)) {
    const own = parties.filter((party) => party.name === name).map((party) => party.id);
    await unlessThere(
      api.send('POST', '/v1/users', {
        id,
        name,
        email: `${id}@example.com`,
        roles: ['approver'],
        parties: own,
      }),
    );
    tokens[id] = (
      await api.send<{ token: string }>('POST', `/v1/users/${id}/tokens`, { name: 'example' })
    ).token;
  }
  return tokens;
}

async function importExample(api: Api, name: string): Promise<CycleView> {
  const bytes = await readFile(new URL(name, EXAMPLES));
  let progress = await api.upload<Import>('/v1/imports', { name }, () => [bytes]);
  while (progress.state === 'queued' || progress.state === 'reading')
    progress = await sleep(50).then(() => api.get<Import>(`/v1/imports/${progress.id}`));
  const [cycle] = (await api.get<Page<CycleView>>('/v1/cycles', { import: progress.id })).items;
  if (!cycle) throw new Failure(`The example could not be imported: ${progress.findings[0]?.message}`);
  return cycle;
}

async function unlessThere(write: Promise<unknown>): Promise<void> {
  await write.catch((error: unknown) => {
    if (!(error instanceof ApiError && error.status === 409)) throw error;
  });
}
