import { createRequire } from 'node:module';
import fc from 'fast-check';
import { encodeRecord } from './record-encoder.js';

const stock = createRequire(import.meta.url)('kafkajs/src/protocol/recordBatch/record/v0/index.js');

it('writes the same bytes as the encoder that it replaces', () => {
  const bytes = fc.oneof(
    fc.string({ unit: 'grapheme' }),
    fc.integer({ min: 0, max: 20_000 }).map((size) => Buffer.alloc(size, size)),
  );
  const record = fc.record({
    offsetDelta: fc.nat(100_000),
    timestampDelta: fc.integer({ min: -1e9, max: 1e9 }),
    key: fc.option(bytes),
    value: fc.option(bytes),
    headers: fc.dictionary(
      fc.string({ unit: 'grapheme' }),
      fc.oneof(bytes, fc.array(bytes, { maxLength: 2 })),
      { maxKeys: 3 },
    ),
  });
  fc.assert(
    fc.property(record, (fields) =>
      expect(encodeRecord(fields).toString('hex')).toBe(stock(fields).buffer.toString('hex')),
    ),
    { seed: 1, numRuns: 300 },
  );
});
