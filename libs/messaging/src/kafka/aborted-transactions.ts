import { createRequire } from 'node:module';

const require = createRequire(import.meta.url);

/** The type of the control record that aborts a transaction. Its key is a version and a type, of two bytes each. */
const ABORT = 0;

interface FetchedRecord {
  readonly offset: string;
  readonly key: Buffer | null;
  readonly isControlRecord: boolean;
  /** Missing in the message formats from before transactions. */
  readonly batchContext?: { readonly producerId: string; readonly inTransaction: boolean };
}

interface FetchedPartition {
  messages: FetchedRecord[];
  /** Each aborted transaction that overlaps the records, also one that began before them, in the order of aborting. */
  abortedTransactions?: { readonly producerId: string; readonly firstOffset: string }[];
}

interface Broker {
  fetch: (this: Broker, request: unknown) => Promise<{ responses: { partitions: FetchedPartition[] }[] }>;
}

interface Batch {
  isEmptyDueToFiltering: () => boolean;
}

interface Runner {
  readonly running: boolean;
  readonly eachBatch: unknown;
  handleBatch: (this: Runner, batch: Batch) => Promise<void>;
  processEachBatch: (batch: Batch) => Promise<void>;
}

/**
 * Replaces kafkajs's filter for aborted transactions, which lets aborted records through. It assumes that brokers
 * list the transactions by first offset, and takes any record whose key is four zero bytes for an abort marker.
 */
export function filterAbortedTransactions(): void {
  const { prototype } = require('kafkajs/src/broker/index.js') as { prototype: Broker };
  const { fetch } = prototype;
  prototype.fetch = async function (request) {
    const response = await fetch.call(this, request);
    for (const { partitions } of response.responses) partitions.forEach(hideAbortedRecords);
    return response;
  };
}

/**
 * Passes a batch that has only aborted records and markers to `eachBatch`, with no messages. kafkajs skips it, so
 * its offsets would never be committed, and would count as lag.
 */
export function deliverFilteredBatches(): void {
  const { prototype } = require('kafkajs/src/consumer/runner.js') as { prototype: Runner };
  const { handleBatch } = prototype;
  prototype.handleBatch = async function (batch) {
    if (this.running && this.eachBatch && batch.isEmptyDueToFiltering()) await this.processEachBatch(batch);
    await handleBatch.call(this, batch);
  };
}

/** Flags aborted records as control records, which kafkajs hides from consumers but still counts in its offsets. */
function hideAbortedRecords(partition: FetchedPartition): void {
  if (!partition.abortedTransactions?.length) return;
  const upcoming = partition.abortedTransactions
    .map(({ producerId, firstOffset }) => ({ producerId, firstOffset: BigInt(firstOffset) }))
    .sort((one, other) => Number(other.firstOffset - one.firstOffset));
  const abortedProducers = new Set<string>();
  partition.abortedTransactions = [];
  partition.messages = partition.messages.map((record) => {
    if (!record.batchContext?.inTransaction) return record;
    const offset = BigInt(record.offset);
    for (let next = upcoming.at(-1); next && next.firstOffset <= offset; next = upcoming.at(-1)) {
      abortedProducers.add(next.producerId);
      upcoming.pop();
    }
    const { producerId } = record.batchContext;
    if (record.isControlRecord && record.key?.readInt16BE(2) === ABORT) abortedProducers.delete(producerId);
    return abortedProducers.has(producerId) ? { ...record, isControlRecord: true } : record;
  });
}
