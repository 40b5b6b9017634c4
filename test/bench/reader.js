// npm run bench:reader [-- REAL_EXPORT.stp...]
import { appendFileSync, mkdtempSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, join } from 'node:path';
import { BIN, EXAMPLE, ROOT } from '../harness/cli.js';
import { writeExchangeFile } from '../harness/step-files.js';
import { describeMachine, median, reportTarget, timeProcess } from './measure.js';

const ROUNDS = 5;
const folder = mkdtempSync(join(tmpdir(), 'countersign-bench-'));
process.on('exit', () => rmSync(folder, { recursive: true }));
const inspect = (path) => [BIN, 'inspect', '--json', path];
const other = (name) => (path) => [`${ROOT}test/bench/other-readers.js`, name, path];
const READERS = {
  countersign: inspect,
  'ifc-lite': other('ifc-lite'),
  'web-ifc': other('web-ifc'),
  'plain scan': other('plain scan'),
};

/** Times each reader on a file. The readers alternate, so that load on the machine affects all of them. */
function compare(title, path) {
  const megabytes = statSync(path).size / 1e6;
  const runs = Array.from({ length: ROUNDS }, () =>
    Object.values(READERS).map((args) => timeProcess(args(path), 'pipe')),
  );
  const rows = Object.keys(READERS).map((name, at) => {
    const { stdout, peakMb } = runs[0][at];
    const seconds = median(runs.map((round) => round[at].seconds));
    const found = name === 'countersign' ? JSON.parse(stdout).file.instances : Number(stdout);
    return [
      name,
      {
        seconds: +seconds.toFixed(2),
        'MB/s': Math.round(megabytes / seconds),
        'peak MB': Math.round(peakMb),
        found,
      },
    ];
  });
  console.log(`${title}, ${Math.round(megabytes)} MB, median of ${ROUNDS}`);
  console.table(Object.fromEntries(rows));
  return Object.fromEntries(rows);
}

/** Enlarges a real export by repeating its DATA section, with new instance ids in each copy. */
function enlarged(path, bytes) {
  const [, head, data, tail] = /^(.*?\bDATA\s*;)(.*)(ENDSEC\s*;.*)$/s.exec(readFileSync(path, 'latin1'));
  const step = [...data.matchAll(/#(\d+)/g)].reduce((max, [, id]) => Math.max(max, Number(id)), 0);
  const large = join(folder, 'real.stp');
  writeFileSync(large, head, 'latin1');
  for (let copy = 0; copy * data.length < bytes; copy++)
    appendFileSync(
      large,
      data.replace(/#(\d+)/g, (_, id) => `#${Number(id) + copy * step}`),
      'latin1',
    );
  appendFileSync(large, tail, 'latin1');
  return large;
}

describeMachine();
const generated = compare(
  'Generated, 500 cycles',
  writeExchangeFile(join(folder, '200.stp'), { bytes: 200e6, cycles: 500 }),
);
const reals = process.argv
  .slice(2)
  .map((path) => [basename(path), compare(`${basename(path)}, repeated`, enlarged(path, 200e6))]);
if (reals.length === 0)
  console.log('No real CAD export was measured: name some, as in npm run bench:reader -- part.stp\n');

const hugeFile = writeExchangeFile(join(folder, '2000.stp'), { bytes: 2e9, cycles: 500 });
const huge = [1, 2, 3].map(() => timeProcess(inspect(hugeFile)));
const [hugeSeconds, hugePeak] = [
  median(huge.map(({ seconds }) => seconds)),
  Math.max(...huge.map(({ peakMb }) => peakMb)),
];
const small = median(Array.from({ length: 11 }, () => timeProcess(inspect(EXAMPLE)).seconds));

const growth = hugeSeconds / generated.countersign.seconds;
for (const [name, rows] of [['the generated file', generated], ...reals]) {
  const lead = rows['ifc-lite'].seconds / rows.countersign.seconds;
  reportTarget(`at least 2.5 times as fast as ifc-lite on ${name}`, `${lead.toFixed(1)} times`, lead >= 2.5);
}
reportTarget('under 256 MB on 2 GB', `${Math.round(hugePeak)} MB`, hugePeak < 256);
reportTarget(
  '2 GB in at most 12 times the time of 200 MB',
  `${hugeSeconds.toFixed(1)} s, ${growth.toFixed(1)} times`,
  growth <= 12,
);
reportTarget('a small file in under 0.3 s', `${small.toFixed(2)} s`, small < 0.3);
