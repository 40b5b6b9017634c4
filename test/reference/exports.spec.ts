import { spawnSync } from 'node:child_process';
import { mkdtempSync, readdirSync, readFileSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import fc from 'fast-check';
import { reportOn } from '../../libs/exchange/src/read.fixture.js';
import {
  anyCycle,
  anyProperty,
  exported,
  LAYOUTS,
  ORDINARY,
} from '../../libs/exchange/src/writing/samples.fixture.js';
import { countersign } from '../harness/cli.js';
import { readSchema, violations } from './express.js';

const DATA = process.env.REFERENCE_DATA;
if (!DATA)
  throw new Error('Set REFERENCE_DATA to a folder with the schemas and the corpus: see CONTRIBUTING.md.');

const folder = mkdtempSync(join(tmpdir(), 'countersign-reference-'));
afterAll(() => rmSync(folder, { recursive: true }));

const AWKWARD = {
  cycles: fc.sample(anyCycle, { seed: 1, numRuns: 40 }),
  properties: fc.sample(anyProperty, { seed: 2, numRuns: 40 }),
};
const SAMPLES = Object.entries({ ordinary: ORDINARY, awkward: AWKWARD });
const schemas = {
  pdm: readSchema(join(DATA, 'schemas/pdm_schema_12.exp')),
  // DEXlib's templates need these three links, which the first edition lacks.
  plcs: readSchema(join(DATA, 'schemas/ap239_ed1_arm_lf.exp'), {
    state_of_item: 'approval',
    effectivity_item: 'approval',
    documented_element_select: 'justification',
  }),
};

function run(tool, argumentsFor, text) {
  const path = join(folder, 'export');
  writeFileSync(path, text);
  const result = spawnSync(tool, argumentsFor(path), {
    encoding: 'utf8',
    env: { ...process.env, LD_LIBRARY_PATH: folder },
  });
  if (result.error) throw result.error;
  return result;
}

describe.each(LAYOUTS.filter(({ format }) => format !== 'xml'))('%j against its EXPRESS schema', (layout) => {
  it.each(SAMPLES)('is valid with %s data', async (_, sample) => {
    expect(violations(schemas[layout.format], (await exported(sample, layout)).text).slice(0, 10)).toEqual(
      [],
    );
  });

  it('is invalid once it is corrupted', async () => {
    const { text } = await exported(ORDINARY, layout);
    for (const corrupted of [
      text.replace('=APPROVAL(', '=APPROVED('),
      text.replace(/=APPROVAL\(#\d+/, '=APPROVAL($'),
      text.replace(/=APPROVAL\(#\d+/, '=APPROVAL(#99999'),
      text.replace('=APPROVAL(', '=APPROVAL($,'),
    ]) {
      expect(violations(schemas[layout.format], corrupted)).not.toEqual([]);
    }
  });
});

it('writes one External_class for each class', async () => {
  const classes = (await exported(ORDINARY, { format: 'plcs' })).text.match(/=EXTERNAL_CLASS\(.*/g);
  expect(classes).toEqual([...new Set(classes)]);
});

it.each(SAMPLES)('writes XML that xmllint finds valid, with %s data', async (_, sample) => {
  const { text } = await exported(sample, { format: 'xml' });
  const { status, stderr } = run(
    'xmllint',
    (path) => ['--noout', '--nonet', '--schema', join(DATA, 'schemas/ap239_domain_model.xsd'), path],
    text,
  );
  expect([status, stderr.slice(0, 1500)]).toEqual([0, expect.stringMatching(/^\S+ validates\n$/)]);
});

// Draw looks for its STEP plug-in under a name that only the development package has.
const plugIn = /\S*libTKXSDRAW\.so\.\d+$/m.exec(
  spawnSync('/sbin/ldconfig', ['-p'], { encoding: 'utf8' }).stdout ?? '',
)?.[0];
if (plugIn) symlinkSync(plugIn, join(folder, 'libTKXSDRAW.so'));

describe.each(['single', 'hierarchy'])("Open CASCADE's reader, on the PDM form %s,", (form) => {
  const load = (text) =>
    run(
      'occt-draw',
      (path) => ['-b', '-c', `pload XSDRAW; xinit STEP; xload ${path}; puts [data f]; puts [data g]`],
      text,
    ).stdout;

  it('loads every instance with no failure', async () => {
    const { text } = await exported(ORDINARY, { format: 'pdm', form });
    const output = load(text);
    expect(output).toMatch(new RegExp(`\\b${text.match(/^#/gm).length} Entities`));
    expect(output).not.toMatch(/F:|ERR|FAIL/);
    expect(load(text.replace(/=APPROVAL\(#\d+/, "=APPROVAL('x'"))).toMatch(/F:/);
  });
});

describe('every corpus file with approvals', () => {
  const files = readdirSync(join(DATA, 'corpus')).flatMap((kind) =>
    Object.entries(JSON.parse(readFileSync(join(DATA, 'corpus', kind, 'expected.json'), 'utf8')))
      .filter(([, { approvals = {} }]) => Object.keys(approvals).length > 0)
      .map(([name, { flags = [] }]) => ({ name, path: join(DATA, 'corpus', kind, name), flags })),
  );
  const kept = ({ cycles }) =>
    cycles.map(({ approvals, relationships }) => [
      approvals.map(({ source, contentHash, ...approval }) => approval),
      relationships,
    ]);

  it.each(files)('keeps them through each format: $name', async ({ path, flags }) => {
    const original = await reportOn(readFileSync(path), { encoding: flags[1] });
    const converted = await Promise.all(
      ['pdm', 'plcs', 'xml'].map((format) => countersign(['convert', path, '--to', format, ...flags])),
    );
    for (const { stdout } of converted) expect(kept(await reportOn(stdout))).toEqual(kept(original));
  });
});
