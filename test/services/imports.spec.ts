import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import iconv from 'iconv-lite';
import { EXAMPLE } from '../harness/cli.js';
import { isolatedEnv, scratchFolder } from '../harness/instance.js';
import { Replicas } from '../harness/replicas.js';
import { exchangeText, zipOf } from '../harness/step-files.js';
import { until } from '../harness/wait.js';

let app;
beforeAll(async () => {
  app = new Replicas({ ...isolatedEnv(), LIMIT_FILE_BYTES: '40MB' });
  await app.addAll(['gateway', 'approvals', 'ingestion']);
});
afterAll(() => app.close());

const cyclesOf = async (item) => (await app.admin.read(`/v1/cycles?item=${item}`)).items;

it('adds nothing for the same bytes, however many send them at once', async () => {
  const file = exchangeText({ cycles: 3, seed: 1 });
  const answers = await Promise.all([1, 2, 3].map(() => app.admin.post('/v1/imports', file)));
  expect(answers.map(({ status, body }) => [status, body.known]).sort()).toEqual([
    [202, false],
    [202, true],
    [202, true],
  ]);
  expect((await app.admin.import(file)).cycles).toHaveLength(3);
  expect(
    await (await app.database()).collection('blobs.files').countDocuments({ filename: answers[0].body.id }),
  ).toBe(1);
});

it('says so when a file that is to be restricted is already here, and open', async () => {
  const [file, path] = [exchangeText({ seed: 10 }), join(scratchFolder(), 'open.stp')];
  await app.admin.import(file);
  expect(await app.admin.callOrThrow('POST', '/v1/imports?restricted=true', file)).toMatchObject({
    known: true,
    restricted: false,
  });
  writeFileSync(path, file);
  const { code, stdout } = await app.cli(['import', path, '--restricted', '--json']);
  expect([code, JSON.parse(stdout).error.code]).toEqual([1, 'not_restricted']);
});

it('imports none of a file whose last cycle is broken', async () => {
  const file = exchangeText({ cycles: 400, seed: 2 }).replace("PRODUCT('G2-399'", "THING('G2-399'");
  expect(await app.admin.import(file)).toMatchObject({
    state: 'failed',
    cycles: [],
    findings: [{ code: 'wrong_reference', severity: 'error', line: expect.any(Number) }],
  });
  expect(await cyclesOf('G2-0')).toEqual([]);
});

it('reads a packed file in the encoding given, and tries a failed file again', async () => {
  const text = readFileSync(EXAMPLE, 'utf8').replace("'Design'", "'设计'");
  const file = gzipSync(iconv.encode(text, 'gb18030'));
  expect((await app.admin.post('/v1/imports?encoding=klingon', file)).body.code).toBe('unknown_encoding');
  const { id } = await app.admin.callOrThrow('POST', '/v1/imports', file.subarray(0, 200));
  await until(async () => (await app.admin.read(`/v1/imports/${id}`)).state === 'failed');
  expect(await app.admin.callOrThrow('POST', '/v1/imports', file.subarray(0, 200))).toMatchObject({
    id,
    known: false,
    state: 'queued',
  });
  expect((await app.admin.import(file, '&encoding=gb18030')).cycles[0].approvals[1].purpose).toBe('设计');
});

it('refuses a file past the limit', async () => {
  const path = join(scratchFolder(), 'large.stp');
  writeFileSync(path, Buffer.alloc(41 * 2 ** 20));
  expect(await app.cli(['import', path])).toMatchObject({
    code: 1,
    stdout: expect.stringContaining('LIMIT_FILE_BYTES'),
  });
});

it('unpacks an archive into a batch, in which a bad file fails alone', async () => {
  const archive = await zipOf({
    'a.stp': exchangeText({ seed: 3 }),
    'deep/b.STEP': exchangeText({ seed: 4, cycles: 2 }),
    'bad.stp': 'ISO-10303-21;',
    'drawing.pdf': '%PDF',
  });
  const { id } = await app.admin.callOrThrow('POST', '/v1/batches', { name: 'March' });
  expect(await app.admin.callOrThrow('POST', `/v1/batches/${id}/files?name=march.zip`, archive)).toEqual({
    added: 3,
    passedOver: ['march.zip/drawing.pdf'],
  });
  await until(async () => (await app.admin.read(`/v1/batches/${id}`)).state === 'done');
  expect(await app.admin.read(`/v1/batches/${id}`)).toMatchObject({
    files: { total: 3, done: 2, failed: 1 },
    counts: { cycles: 3 },
  });
  const { items } = await app.admin.read(`/v1/batches/${id}/files`);
  expect(items.find(({ state }) => state === 'failed')).toMatchObject({
    name: 'march.zip/bad.stp',
    error: { code: 'file_cut_short' },
  });
  expect((await app.admin.import(archive)).findings).toMatchObject([{ code: 'several_files' }]);
});

it('imports folders and archives from the command line, and the second time only the rest', async () => {
  const folder = scratchFolder();
  mkdirSync(join(folder, 'sub'));
  writeFileSync(join(folder, 'one.stp'), exchangeText({ seed: 5 }));
  writeFileSync(join(folder, 'sub/cut.stp'), exchangeText({ seed: 6 }).slice(0, 500));
  writeFileSync(join(folder, 'notes.txt'), 'not for import');
  writeFileSync(
    join(folder, 'more.zip'),
    await zipOf({ 'x.stp': exchangeText({ seed: 7 }), 'y.stp': exchangeText({ seed: 8 }) }),
  );
  const first = await app.cli(['import', folder]);
  expect(first).toMatchObject({
    code: 1,
    stdout: expect.stringContaining('3 imported, 0 already there, 1 failed.'),
    stderr: expect.stringContaining('notes.txt'),
  });
  expect(first.stdout).toMatch(/cut\.stp +failed +line \d+: the file is cut short/);

  writeFileSync(join(folder, 'sub/cut.stp'), exchangeText({ seed: 6 }));
  const second = await app.cli(['import', folder, '--json']);
  expect(
    second.stdout
      .trim()
      .split('\n')
      .map((line) => JSON.parse(line).result),
  ).toEqual(['already_there', 'already_there', 'already_there', 'imported']);
  expect([second.code, (await cyclesOf('G6-0')).length]).toEqual([0, 1]);
});

it('loses only time when a replica is killed in the middle of a file', async () => {
  const { id } = await app.admin.callOrThrow(
    'POST',
    '/v1/imports',
    exchangeText({ bytes: 30e6, cycles: 3000, seed: 9 }),
  );
  const progress = () => app.admin.read(`/v1/imports/${id}`);
  await until(async () => (await progress()).state === 'reading');
  await app.of('ingestion')[0].stop('SIGKILL');
  expect((await progress()).state).toBe('reading');
  await app.add('ingestion');
  await until(async () => (await progress()).state === 'done', 90_000);
  const db = await app.database();
  expect(
    await Promise.all(
      ['cycles', 'cycle_history'].map((name) => db.collection(name).countDocuments({ importId: id })),
    ),
  ).toEqual([3000, 3000]);
});
