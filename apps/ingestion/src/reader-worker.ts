import { appendFileSync } from 'node:fs';
import { parentPort, workerData } from 'node:worker_threads';
import { inputsIn, readExchange, unreadable, type Input } from '#exchange';
import { ReadError } from '#part21';
import { Blobs, Database, NO_COUNTS } from '#storage';
import type { ReaderSetup, ReadJob, ReadOutcome, ReadReply, Spooled } from './read-job.js';

const { mongoUrl, limits } = workerData as ReaderSetup;
const blobs = new Blobs(await Database.connect(mongoUrl));

parentPort?.on('message', (job: ReadJob) => {
  const reply = (message: ReadReply): void => parentPort?.postMessage(message);
  read(job).then(
    (outcome) => reply({ outcome }),
    (fault: Error) => reply({ fault }),
  );
});

async function read(job: ReadJob): Promise<ReadOutcome> {
  const counts = { ...NO_COUNTS };
  let pending = '';
  const spool = (line: Spooled): void => {
    pending += `${JSON.stringify(line)}\n`;
    if (pending.length < 1 << 18) return;
    appendFileSync(job.spool, pending);
    pending = '';
  };
  const options = { key: job.importId.slice(0, 16), encoding: job.encoding, limits };
  const { whole, findings } = await readExchange(await inputOf(job), options, {
    cycle(cycle) {
      counts.cycles++;
      counts.approvals += cycle.approvals.length;
      spool({ cycle });
    },
  });
  appendFileSync(job.spool, pending);
  return { whole, findings, counts: whole ? counts : NO_COUNTS };
}

async function inputOf(job: ReadJob): Promise<Input> {
  const { inputs } = await inputsIn(blobs.source(job), job.name, limits);
  if (inputs.length === 1 && inputs[0]) return inputs[0];
  const message = `the archive holds ${inputs.length} exchange files: add it to a batch, or use 'countersign import'`;
  return unreadable(job.name, job.bytes, new ReadError('several_files', message));
}
