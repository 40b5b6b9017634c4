import { readFile } from 'node:fs/promises';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Import, Page } from '#contracts';
import type { CycleView } from '#domain';
import { ApiClient, ApiError } from '../client/api.js';
import { CliError } from '../cli-error.js';
import { EXAMPLES } from '../package-paths.js';
import { seedConcession } from './example-concession.js';

import { seedCycles } from './example-cycles.js';

export const EXAMPLE_APPROVERS = {
  design: 'Design office',
  stress: 'Stress office',
  chief: 'Chief engineer',
  quality: 'Quality office',
};

/** Posts as an example user. Each request has a fixed idempotency key, so interrupted seeding can be repeated. */
export type PostAs = <Answer>(
  user: keyof typeof EXAMPLE_APPROVERS | 'admin',
  route: string,
  body: object,
) => Promise<Answer>;

/** Seeds a new instance with the example data, and returns the tokens of the example approvers. */
export async function seedExample(api: ApiClient): Promise<Record<string, string>> {
  const cycle = await importExample(api, 'hinge-release.stp');
  const parties = cycle.approvals.flatMap(({ approvers }) => approvers.map(({ party }) => party));
  const tokens: Record<string, string> = {};
  for (const [id, name] of Object.entries(EXAMPLE_APPROVERS)) {
    const own = parties.filter((party) => party.name === name).map((party) => party.id);
    await api.send(
      'POST',
      '/v1/users',
      {
        id,
        name,
        email: `${id}@example.com`,
        roles: id === 'quality' ? ['approver', 'quality'] : ['approver'],
        parties: own,
      },
      `example-${id}`,
    );
    tokens[id] = (
      await api.send<{ token: string }>('POST', `/v1/users/${id}/tokens`, { name: 'example' })
    ).token;
  }
  let step = 0;
  const postAs: PostAs = (user, route, body) =>
    (user === 'admin' ? api : new ApiClient(api.url, tokens[user] ?? '')).send(
      'POST',
      route,
      body,
      `example-${++step}`,
    );
  await importExample(api, 'cad-export.stp');
  await seedCycles(postAs)
    .then(() => seedConcession(postAs))
    .catch((error: unknown) => {
      // Seeding began on an earlier day, so the dates in the requests differ. The data seeded then is kept.
      if (!(error instanceof ApiError && error.code === 'idempotency_key_reused')) throw error;
    });
  return tokens;
}

async function importExample(api: ApiClient, name: string): Promise<CycleView> {
  const bytes = await readFile(new URL(name, EXAMPLES));
  let progress = await api.upload<Import>('/v1/imports', { name }, () => [bytes]);
  while (progress.state === 'queued' || progress.state === 'reading')
    progress = await sleep(50).then(() => api.get<Import>(`/v1/imports/${progress.id}`));
  const [cycle] = (await api.get<Page<CycleView>>('/v1/cycles', { import: progress.id })).items;
  if (!cycle) throw new CliError(`The example could not be imported: ${progress.findings[0]?.message}`);
  return cycle;
}
