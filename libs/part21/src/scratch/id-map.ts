import type { Scratch } from './scratch.js';

/** A slot holds a key and a value. */
const SLOT_BYTES = 16;
/**
 * The number of consecutive ids that hash to adjacent slots. Neighbouring ids are mostly used together, so this saves
 * page loads.
 */
const RUN = 64;
/** The probing step. It is odd so that probing reaches every slot, and longer than a run so that it skips one. */
const PROBE = RUN + 3;

/** A map from instance ids to numbers, as an open hash table in scratch space. */
export class IdMap {
  private bits = 0;
  private table = 0;
  private size = 0;

  constructor(private readonly scratch: Scratch) {}

  has(id: number): boolean {
    return this.get(id) !== undefined;
  }

  get(id: number): number | undefined {
    if (this.size === 0) return undefined;
    const slot = this.slotOf(id);
    return this.scratch.number(slot) === 0 ? undefined : this.scratch.number(slot + 8);
  }

  set(id: number, value: number): void {
    if (this.size * 2 + 2 > 1 << this.bits) this.grow();
    const slot = this.slotOf(id);
    if (this.scratch.number(slot) === 0) this.size++;
    this.fill(slot, id, value);
  }

  /** Writes a slot. The key is stored as `id + 0.5`, so that 0 marks an empty slot. */
  private fill(slot: number, id: number, value: number): void {
    this.scratch.setNumber(slot, id + 0.5);
    this.scratch.setNumber(slot + 8, value);
  }

  /** Returns the slot that holds the id, or else the empty slot to insert it in. */
  private slotOf(id: number): number {
    const run = Math.floor(id / RUN);
    const hash = Math.imul(run ^ Math.imul(run / 2 ** 32, 0x85ebca6b), 0x9e3779b1);
    const mask = (1 << this.bits) - 1;
    for (let at = (hash >>> (32 - this.bits)) + (id & (RUN - 1)); ; at += PROBE) {
      const slot = this.table + (at & mask) * SLOT_BYTES;
      const key = this.scratch.number(slot);
      if (key === 0 || key === id + 0.5) return slot;
    }
  }

  /**
   * Doubles the table. Slots are chosen by the hash's top bits, so rehashing walks both tables in order and swaps few
   * pages.
   */
  private grow(): void {
    const { scratch, table: from } = this;
    const to = from === 0 ? 0 : from + 2 ** this.bits * SLOT_BYTES;
    this.bits = Math.max(6, this.bits + 1);
    this.table = scratch.allocate(2 ** this.bits * SLOT_BYTES);
    for (let slot = from; slot < to; slot += SLOT_BYTES) {
      const key = scratch.number(slot);
      if (key !== 0) this.fill(this.slotOf(key - 0.5), key - 0.5, scratch.number(slot + 8));
    }
  }
}
