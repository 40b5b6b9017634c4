import { execFile } from 'node:child_process';
import { readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { countersign, EXAMPLE, ROOT } from '../harness/cli.js';
import { Instance, scratchFolder } from '../harness/instance.js';

const env = Object.fromEntries(
  Object.entries(process.env).filter(
    ([name]) => !/^(npm_(package|lifecycle|config_local_prefix)|NODE_ENV$)/.test(name),
  ),
);
const run = (cwd, command, ...args) =>
  promisify(execFile)(command, args, { cwd, env }).catch((error) =>
    Promise.reject(new Error(error.message + error.stdout)),
  );

const USER_PROGRAM = `
import type { SignOffSubmitted } from 'countersign/messages';
import { readFile } from 'countersign/reader';

const [report] = await readFile(${JSON.stringify(EXAMPLE)});
const data: SignOffSubmitted['data'] = { cycleId: report?.cycles[0]?.id, approvalId: 'a', approver: 'x', decision: 'approve' };
// @ts-expect-error: the types are real
data.decision = 'perhaps';
console.log(report?.cycles[0]?.status);
`;

const SOURCES = {
  async 'npm pack'(folder) {
    await run(ROOT, 'npm', 'pack', '--ignore-scripts', '--pack-destination', folder);
    return `./${readdirSync(folder).find((name) => name.endsWith('.tgz'))}`;
  },
  'a git URL, at the last commit': () => `git+file://${ROOT}`,
};

it.each(Object.keys(SOURCES))(
  'works outside the checkout when installed from %s',
  async (source) => {
    const folder = scratchFolder();
    writeFileSync(join(folder, 'package.json'), '{"type":"module"}');
    await run(
      folder,
      'npm',
      'install',
      '--no-audit',
      '--prefer-offline',
      await SOURCES[source](folder),
      '@types/node@20',
    );
    const bin = join(folder, 'node_modules/.bin/countersign');
    expect((await countersign(['inspect', EXAMPLE], { bin })).stdout).toContain('HG-200');

    writeFileSync(join(folder, 'use.ts'), USER_PROGRAM);
    await run(
      folder,
      join(ROOT, 'node_modules/.bin/tsc'),
      '--strict',
      '--skipLibCheck',
      '--module',
      'nodenext',
      '--types',
      'node',
      'use.ts',
    );
    expect((await run(folder, process.execPath, 'use.js')).stdout).toBe('not_yet_approved\n');

    const app = await Instance.start({}, ['--example'], { bin, cwd: folder });
    try {
      const script = /src="(\/assets\/[^"]+\.js)"/.exec(await app.admin.read('/'))[1];
      expect(await app.admin.read(script)).toContain('Why it is not approved');
      expect((await app.admin.read('/v1/items/status?id=HG-200-0017')).status).toBe(
        'approved_with_concession',
      );
    } finally {
      await app.close();
    }
  },
  400_000,
);
