import { createRequire } from 'node:module';

const require = createRequire(import.meta.url);
const STOCK = 'kafkajs/src/protocol/recordBatch/record/v0/index.js';

type Bytes = string | Buffer | null | undefined;

export interface RecordFields {
  readonly offsetDelta?: number;
  readonly timestampDelta?: number;
  readonly key?: Bytes;
  readonly value: Bytes;
  readonly headers?: Readonly<Record<string, Bytes | Bytes[]>>;
}

const lengthOf = (bytes: Bytes): number =>
  bytes === null || bytes === undefined ? -1 : Buffer.byteLength(bytes);
const zigzag = (value: number): number => (value < 0 ? -2 * value - 1 : 2 * value);

function varintSize(value: number): number {
  let size = 1;
  for (let rest = zigzag(value); rest > 127; rest = Math.floor(rest / 128)) size++;
  return size;
}

/** One record of a batch (message format 2), in one pooled buffer. A number is a varint; bytes follow their length. */
export function encodeRecord({
  offsetDelta = 0,
  timestampDelta = 0,
  key,
  value,
  headers = {},
}: RecordFields): Buffer {
  const attributes = 0;
  const named: Bytes[] = [];
  for (const [name, given] of Object.entries(headers))
    for (const one of Array.isArray(given) ? given : [given]) named.push(name, one);
  const fields = [attributes, timestampDelta, offsetDelta, key, value, named.length / 2, ...named];
  let size = 0;
  for (const field of fields)
    size +=
      typeof field === 'number'
        ? varintSize(field)
        : varintSize(lengthOf(field)) + Math.max(0, lengthOf(field));
  const record = Buffer.allocUnsafe(varintSize(size) + size);
  let at = 0;
  for (const field of [size, ...fields]) {
    let rest = zigzag(typeof field === 'number' ? field : lengthOf(field));
    for (; rest > 127; rest = Math.floor(rest / 128)) record[at++] = (rest % 128) + 128;
    record[at++] = rest;
    if (typeof field === 'string') at += record.write(field, at);
    else if (typeof field === 'object' && field) at += field.copy(record, at);
  }
  return record;
}

/**
 * Replaces the record encoder of kafkajs, whose three zero-filled buffers per record took a quarter of the
 * approvals service's time. Call this before the first send, when kafkajs loads its encoder.
 */
export function replaceRecordEncoder(): void {
  const { prototype } = require('kafkajs/src/protocol/encoder.js') as { prototype: object };
  require(STOCK);
  const loaded = require.cache[require.resolve(STOCK)];
  if (!loaded) return;
  loaded.exports = (fields: RecordFields): object => {
    const buf = encodeRecord(fields);
    return Object.assign(Object.create(prototype) as object, { buf, offset: buf.length });
  };
}
