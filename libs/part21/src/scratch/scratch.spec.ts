import fc from 'fast-check';
import { IdLists } from './id-lists.js';
import { IdMap } from './id-map.js';
import { Scratch } from './scratch.js';

const TWO_PAGES = 2 ** 15;
const runs = fc.array(
  fc.record({
    from: fc.constantFrom(-700, 0, 60_000, 2 ** 32, 999_999_000_000_000),
    step: fc.constantFrom(-1, 0, 1, 3, 64, 1000, 2 ** 16),
    length: fc.nat(700),
  }),
  { maxLength: 4 },
);
const idsIn = (all) =>
  all.flatMap(({ from, step, length }) => Array.from({ length }, (_, n) => from + n * step));

function holds(arbitrary, check) {
  fc.assert(
    fc.property(arbitrary, fc.constantFrom(TWO_PAGES, undefined), (given, memory) => {
      const scratch = new Scratch(memory);
      try {
        check(scratch, given);
      } finally {
        scratch.close();
      }
    }),
    { seed: 11, numRuns: 40 },
  );
}

it('reads back bytes of any length, from memory or from the swap file', () => {
  holds(fc.array(fc.oneof(fc.nat(200), fc.nat(50_000)), { maxLength: 20 }), (scratch, lengths) => {
    const pieces = lengths.map((length, at) => Buffer.alloc(length + 2, `${at} é\xff`, 'latin1'));
    const addresses = pieces.map((piece) => {
      const address = scratch.allocate(piece.length - 2);
      scratch.setBytes(address, piece, 1, piece.length - 1);
      return address;
    });
    expect(addresses.map((address, at) => scratch.text(address, lengths[at]))).toEqual(
      pieces.map((piece) => piece.toString('latin1', 1, piece.length - 1)),
    );
  });
});

it('maps ids as a Map does', () => {
  holds(runs, (scratch, given) => {
    const [map, plain] = [new IdMap(scratch), new Map()];
    const ids = idsIn(given);
    for (const [at, id] of ids.entries()) for (const one of [map, plain]) one.set(id, at);
    const asked = [NaN, 0, ...ids, ...ids.map((id) => id + 1)];
    expect(asked.map((id) => map.get(id))).toEqual(asked.map((id) => plain.get(id)));
  });
});

it("keeps each id's list in insertion order", () => {
  holds(runs, (scratch, given) => {
    const lists = new IdLists(scratch);
    const members = idsIn(given);
    for (const [at, member] of members.entries()) lists.append(at % 7, member);
    for (let id = 0; id <= 7; id++) expect(lists.of(id)).toEqual(members.filter((_, at) => at % 7 === id));
  });
});
