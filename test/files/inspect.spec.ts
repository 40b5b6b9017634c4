import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { stepFile } from '../../libs/exchange/src/read.fixture.js';
import { countersign, EXAMPLE } from '../harness/cli.js';
import { HEAD, TAIL, writeExchangeFile, zipOf } from '../harness/step-files.js';

const folder = mkdtempSync(join(tmpdir(), 'countersign-inspect-'));
afterAll(() => rmSync(folder, { recursive: true }));

function file(name, content) {
  writeFileSync(join(folder, name), content);
  return join(folder, name);
}

it('shows a cycle as a tree', async () => {
  const { code, stdout } = await countersign(['inspect', EXAMPLE, '--strict']);
  expect(code).toBe(0);
  expect(stdout).toMatch(/├─ Design {2}○ not yet approved.*\n.*Design office: their turn\n/);
  expect(stdout).toContain('after Stress  overrules Stress');
});

it('prints one report a line, also for files that cannot be read', async () => {
  const archive = file('two.zip', await zipOf({ 'a.stp': stepFile(), 'b.stp': 'rubbish' }));
  const { code, stdout } = await countersign([
    'inspect',
    '--json',
    EXAMPLE,
    join(folder, 'absent.stp'),
    archive,
  ]);
  const reports = stdout
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line));
  expect([code, reports.map(({ cycles, findings }) => findings[0]?.code ?? cycles.length)]).toEqual([
    1,
    [1, 'file_unreadable', 1, 'not_an_exchange_file'],
  ]);
});

it('exits with 1 on a warning only if strict, and with 2 on wrong usage', async () => {
  const odd = file('odd.stp', stepFile({ 3: "APPROVAL_STATUS('odd')" }));
  const runs = [[odd], [odd, '--strict'], [], [odd, '--colour'], [odd, '--encoding', 'klingon']].map((args) =>
    countersign(['inspect', ...args]),
  );
  expect((await Promise.all(runs)).map(({ code }) => code)).toEqual([0, 1, 2, 2, 2]);
});

it("lets no file's text steer the terminal", async () => {
  const path = file('escape.stp', stepFile({ 4: "APPROVAL(#3,'\\X\\1B[2J\\X\\9B\\X\\0Dok')" }));
  for (const flags of [[], ['--json']])
    expect((await countersign(['inspect', path, ...flags])).stdout.replaceAll('\n', '')).not.toMatch(
      /\p{Cc}/u,
    );
});

describe('a file of 20,000 cycles, whose records do not fit in memory', () => {
  const path = join(folder, 'cycles.stp');
  beforeAll(() => writeExchangeFile(path, { cycles: 20_000 }));

  it('is read whole with a heap of 64 MB', async () => {
    const { code, stdout } = await countersign(['inspect', path], { nodeArgs: ['--max-old-space-size=64'] });
    const titles = [...stdout.matchAll(/release: G1-(\d+) A/g)].map(([, n]) => Number(n));
    expect([code, titles]).toEqual([0, Array.from({ length: 20_000 }, (_, n) => n)]);
    expect(stdout.match(/design {2}✔ approved/g)).toHaveLength(10_000);
  });

  it('names the temporary folder if it cannot be written to', async () => {
    const TMPDIR = join(folder, 'absent');
    const { code, stdout, stderr } = await countersign(['inspect', path], { env: { TMPDIR } });
    expect([code, stdout, stderr]).toEqual([1, '', expect.stringContaining(`needs room in ${TMPDIR}`)]);
  });
});

describe('past a limit, with a heap of 96 MB', () => {
  /** Builds a gzip bomb cheaply, by concatenating copies of one gzip member. */
  const bomb = (start, filler, megabytes) =>
    Buffer.concat([gzipSync(start), ...Array(megabytes).fill(gzipSync(Buffer.alloc(2 ** 20, filler)))]);
  const many = (count, record) => Array.from({ length: count }, (_, n) => record(n + 100)).join('');
  const PEAK = 'data:text/javascript,process.on("exit",()=>console.error(process.resourceUsage().maxRSS))';

  it.each(
    [
      ['an endless string', () => bomb(`${HEAD}#1=A('`, 'x', 4000), 'LIMIT_RECORD_BYTES'],
      ['an endless comment', () => bomb(`${HEAD}/*`, ' ', 4000), 'LIMIT_RECORD_BYTES'],
      ['endless padding', () => bomb(HEAD, '\n', 4000), 'LIMIT_UNPACKED_BYTES'],
      [
        'a list of millions',
        () => stepFile({ 5: `CC_DESIGN_APPROVAL(#4,(${'#2,'.repeat(3e6)}#2))` }),
        'LIMIT_RECORD_VALUES',
      ],
      [
        'a cycle of 50,000 approvals',
        () =>
          `${HEAD}#1=APPROVAL_STATUS('');#99=APPROVAL(#1,'');${many(5e4, (n) => `#${n}=APPROVAL(#1,'');#${n + 1e6}=APPROVAL_RELATIONSHIP('sequence',$,#${n - 1},#${n});`)}${TAIL}`,
        'LIMIT_CYCLE_APPROVALS',
      ],
      [
        'ids scattered to waste memory',
        () => `${HEAD}${many(3e5, (n) => `#${n * 1e6}=A();`)}${TAIL}`,
        'LIMIT_KEPT_BYTES',
      ],
    ].map(([name, content, limit]) => ({ name, content, limit })),
  )('refuses $name', async ({ content, limit }) => {
    const env = { LIMIT_UNPACK_RATIO: '2000', LIMIT_UNPACKED_BYTES: '200MB', LIMIT_KEPT_BYTES: '32MB' };
    const { code, stdout, stderr } = await countersign(['inspect', file('limit.stp', content())], {
      env,
      nodeArgs: ['--max-old-space-size=96', '--import', PEAK],
    });
    expect([code, stdout]).toEqual([1, expect.stringContaining(limit)]);
    expect(Number(stderr) / 1024).toBeLessThan(400);
  });

  it('refuses a gzip file of 17 GiB by its ratio, with the default limits', async () => {
    const { code, stdout } = await countersign(['inspect', file('ratio.stp', bomb(HEAD, '\n', 17 * 1024))]);
    expect([code, stdout]).toEqual([1, expect.stringContaining('LIMIT_UNPACK_RATIO')]);
  });
});
