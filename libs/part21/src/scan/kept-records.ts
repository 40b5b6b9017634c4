import { IdMap } from '../scratch/id-map.js';
import type { Scratch } from '../scratch/scratch.js';

/** The byte offset of each field of a stored record. `NEXT` holds the address of the next record of the same type. */
const [ID, LINE, LENGTH, NEXT, BODY] = [0, 8, 16, 24, 32];
/**
 * Bytes that each record's index entry counts against `keptBytes`. Raising this would refuse files that are accepted
 * now.
 */
const INDEX_BYTES = 28;

export interface KeptRecord {
  readonly line: number;
  /** From after the `=` to before the `;`, a character for each byte. */
  readonly body: string;
}

/** The records that a scan kept, as bytes in scratch space. */
export class KeptRecords {
  private readonly addresses: IdMap;
  private readonly chains = new Map<string, { readonly first: number; last: number }>();
  bytes = 0;

  constructor(private readonly scratch: Scratch) {
    this.addresses = new IdMap(scratch);
  }

  add(id: number, type: string | null, line: number, source: Buffer, from: number, to: number): void {
    const { scratch } = this;
    const address = scratch.allocate(BODY + to - from);
    scratch.setNumber(address + ID, id);
    scratch.setNumber(address + LINE, line);
    scratch.setNumber(address + LENGTH, to - from);
    scratch.setBytes(address + BODY, source, from, to);
    this.addresses.set(id, address);
    this.bytes += BODY + to - from + INDEX_BYTES;
    if (type === null) return;
    const chain = this.chains.get(type);
    if (chain) {
      scratch.setNumber(chain.last + NEXT, address);
      chain.last = address;
    } else {
      this.chains.set(type, { first: address, last: address });
    }
  }

  has(id: number): boolean {
    return this.addresses.has(id);
  }

  get(id: number): KeptRecord | undefined {
    const { scratch } = this;
    const address = this.addresses.get(id);
    if (address === undefined) return undefined;
    return {
      line: scratch.number(address + LINE),
      body: scratch.text(address + BODY, scratch.number(address + LENGTH)),
    };
  }

  *idsOf(type: string): Generator<number> {
    for (let at = this.chains.get(type)?.first ?? 0; at !== 0; at = this.scratch.number(at + NEXT))
      yield this.scratch.number(at + ID);
  }
}
