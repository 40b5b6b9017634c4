import fc from 'fast-check';
import { IdSet } from './id-set.js';

it('agrees with a Set, as its pages turn from lists into bitmaps', () => {
  const run = fc.record({
    from: fc.constantFrom(-70_000, 0, 60_000, 2 ** 32, 999_999_999_000_000),
    step: fc.integer({ min: -9, max: 9 }),
    length: fc.nat(6000),
  });
  fc.assert(
    fc.property(fc.array(run, { maxLength: 4 }), (runs) => {
      const [ids, plain] = [new IdSet(), new Set()];
      const all = runs.flatMap(({ from, step, length }) => Array.from({ length }, (_, n) => from + n * step));
      return (
        all.every((id) => ids.add(id) === plain.size < plain.add(id).size) &&
        all.every((id) => ids.has(id) && ids.has(id + 1) === plain.has(id + 1))
      );
    }),
    { seed: 7, numRuns: 60 },
  );
});
