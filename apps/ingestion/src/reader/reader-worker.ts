import { appendFileSync } from 'node:fs';
import { parentPort, workerData } from 'node:worker_threads';
import { NO_COUNTS } from '#contracts';
import { Database, FileStorage } from '#database';
import { ReferenceData } from '#domain';
import { inputsIn, readExchange, unreadable, type Input, type Sink } from '#exchange';
import { ReadError, type Source } from '#part21';
import type { ReaderSetup, ReadJob, ReadOutcome, ReadReply, Spooled } from './read-job.js';

const VALUES_IN_COMMAND = 500;

const { mongoUrl, limits } = workerData as ReaderSetup;
const fileStorage = new FileStorage(await Database.connect(mongoUrl));

parentPort?.on('message', (job: ReadJob) => {
  const reply = (message: ReadReply): void => parentPort?.postMessage(message);
  read(job).then(
    (outcomes) => reply({ outcomes }),
    (fault: Error) => reply({ fault }),
  );
});

async function read({ files, classes, spool }: ReadJob): Promise<ReadOutcome[]> {
  let pending = '';
  const write = (line: Spooled): void => {
    pending += `${JSON.stringify(line)}\n`;
    if (pending.length < 1 << 18) return;
    appendFileSync(spool, pending);
    pending = '';
  };
  const sources = await fileStorage.sources(files);
  const referenceData = new ReferenceData(classes);
  const outcomes: ReadOutcome[] = [];
  for (const [file, { _id, name, encoding }] of files.entries()) {
    const counts = { ...NO_COUNTS };
    let part = 0;
    const sink: Sink = {
      cycle(cycle) {
        counts.cycles++;
        counts.approvals += cycle.approvals.length;
        write({ file, cycle });
      },
      property({ values, ...named }) {
        counts.properties++;
        for (let from = 0; from < values.length; from += VALUES_IN_COMMAND) {
          write({
            file,
            property: { ...named, values: values.slice(from, from + VALUES_IN_COMMAND) },
            part: part++,
          });
        }
      },
    };
    const source = sources[file];
    if (!source) throw new RangeError(`the store gave no content for '${name}'`);
    const input = await inputOf(source, name);
    const { complete, findings } = await readExchange(
      input,
      { key: _id.slice(0, 16), encoding, limits, classes: referenceData },
      sink,
    );
    outcomes.push({ complete, findings, counts: complete ? counts : NO_COUNTS });
  }
  appendFileSync(spool, pending);
  return outcomes;
}

async function inputOf(source: Source, name: string): Promise<Input> {
  const { inputs } = await inputsIn(source, name, limits);
  if (inputs.length === 1 && inputs[0]) return inputs[0];
  const message = `the archive holds ${inputs.length} exchange files: add it to a batch, or use 'countersign import'`;
  return unreadable(name, source.size, new ReadError('several_files', message));
}
