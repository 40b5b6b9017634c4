// npm run bench:import
import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { writeExchangeFile } from '../harness/step-files.js';
import { describeMachine, reportTarget } from './measure.js';
import { peakMb, withLocalServers, withServices } from './servers.js';

/** Times `countersign import` from start to exit, on freshly started services. */
function measure(servers, path, cycles) {
  return withServices(servers, ['gateway', 'ingestion', 'approvals', 'notifications'], async (app) => {
    const started = performance.now();
    const { code, stdout, stderr } = await app.cli(['import', path]);
    const seconds = (performance.now() - started) / 1000;
    const stored = await (await app.database()).collection('cycles').countDocuments();
    if (code !== 0 || stored !== cycles)
      throw new Error(`${stored} of ${cycles} cycles: ${stderr}${stdout.slice(-500)}`);
    return {
      seconds: +seconds.toFixed(1),
      ...Object.fromEntries(app.all.map((replica) => [`${replica.service} MB`, peakMb(replica)])),
    };
  });
}

describeMachine();
await withLocalServers(async (servers) => {
  const rows = {};
  for (const files of [1_000, 10_000]) {
    const folder = join(servers.folder, `files-${files}`);
    mkdirSync(folder);
    for (let n = 1; n <= files; n++)
      writeExchangeFile(join(folder, `${n}.stp`), { bytes: 100_000, cycles: 1, seed: n });
    rows[`${files} files`] = await measure(servers, folder, files);
  }
  for (const cycles of [20_000, 200_000]) {
    rows[`${cycles} cycles`] = await measure(
      servers,
      writeExchangeFile(join(servers.folder, 'cycles.stp'), { cycles }),
      cycles,
    );
  }
  console.table(rows);
  for (const [once, tenfold] of [
    ['1000 files', '10000 files'],
    ['20000 cycles', '200000 cycles'],
  ]) {
    const growth = rows[tenfold].seconds / rows[once].seconds;
    reportTarget(`${once} queryable within 30 s`, `${rows[once].seconds} s`, rows[once].seconds <= 30);
    reportTarget(`${tenfold} in at most 12 times as long`, `${growth.toFixed(1)} times`, growth <= 12);
    const memory = Math.max(
      ...Object.keys(rows[once])
        .filter((name) => name.endsWith('MB'))
        .map((name) => rows[tenfold][name] / rows[once][name]),
    );
    reportTarget(
      `${tenfold} with no service at over 1.5 times the memory`,
      `${memory.toFixed(1)} times`,
      memory <= 1.5,
    );
  }
});
