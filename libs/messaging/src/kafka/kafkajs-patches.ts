import { createRequire } from 'node:module';
import { decompress as decompressZstd } from 'fzstd';
import kafkajs from 'kafkajs';
import { decompressFrame } from 'lz4-napi';
import { deliverFilteredBatches, filterAbortedTransactions } from './aborted-transactions.js';

const require = createRequire(import.meta.url);

interface RequestQueue {
  pending: unknown[];
  throttledUntil: number;
  scheduleCheckPendingRequests: (this: RequestQueue) => void;
}

let applied = false;

/** Patches kafkajs, which is pinned because it is no longer maintained. Patching at run time reaches every install. */
export function patchKafkajs(): void {
  if (applied) return;
  applied = true;
  addCodecs();
  stopIdleSpin();
  filterAbortedTransactions();
  deliverFilteredBatches();
}

/**
 * Adds the Snappy, LZ4 and ZSTD codecs. Only gzip is built in, and one batch in another codec would stop its
 * consumer for good.
 */
function addCodecs(): void {
  const { CompressionCodecs, CompressionTypes } = kafkajs;
  CompressionCodecs[CompressionTypes.Snappy] = require('kafkajs-snappy') as () => unknown;
  CompressionCodecs[CompressionTypes.LZ4] = () => ({ decompress: decompressFrame });
  CompressionCodecs[CompressionTypes.ZSTD] = () => ({
    decompress: (packed: Buffer) => Buffer.from(decompressZstd(packed)),
  });
}

/**
 * Stops an idle timer. With nothing pending, the request queue keeps setting a negative timeout: 800 wake-ups a
 * second.
 */
function stopIdleSpin(): void {
  const { prototype } = require('kafkajs/src/network/requestQueue/index.js') as { prototype: RequestQueue };
  const schedule = prototype.scheduleCheckPendingRequests;
  prototype.scheduleCheckPendingRequests = function () {
    if (this.pending.length > 0 || this.throttledUntil > Date.now()) schedule.call(this);
  };
}
