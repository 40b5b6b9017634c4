import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { countersign, EXAMPLE, ROOT } from '../harness/cli.js';
import { scratchFolder } from '../harness/instance.js';

it('inspects a file without loading what the services need', async () => {
  const list = join(scratchFolder(), 'modules.txt');
  const { code } = await countersign(['inspect', EXAMPLE], {
    nodeArgs: ['--import', `${ROOT}test/harness/list-modules.js`],
    env: { MODULE_LIST: list },
  });
  const loaded = readFileSync(list, 'utf8').split('\n');
  expect(code).toBe(0);
  expect(loaded).toContainEqual(expect.stringContaining('/libs/part21/'));
  expect(loaded).toContainEqual(expect.stringContaining('/node_modules/commander/'));
  expect(
    loaded.filter((path) => /node_modules\/(@nestjs|mongoose|mongodb|kafkajs|bullmq|ioredis)\//.test(path)),
  ).toEqual([]);
  // The readers of other formats, and of embedded metadata, load only for a file that needs them.
  expect(loaded.filter((path) => /node_modules\/(saxes|csv-parse|luxon|zod)\//.test(path))).toEqual([]);
});
