const SLAB_BYTES = 1 << 20;
/** Before each record's bytes: its length (4 bytes) and its line (8). */
const HEAD_BYTES = 12;
/** A generous guess at what the indexes take for each record. */
const INDEX_BYTES = 48;

export interface KeptRecord {
  readonly line: number;
  /** From after the `=` to before the `;`, a character for each byte. */
  readonly body: string;
}

/** The records that a scan kept, as bytes in a few large buffers: far smaller than parsed objects. */
export class KeptRecords {
  private readonly slabs: Buffer[] = [];
  private slab = Buffer.alloc(0);
  private used = 0;
  private readonly places = new Map<number, number>();
  private readonly idsByType = new Map<string, number[]>();
  bytes = 0;

  add(id: number, type: string | null, line: number, source: Buffer, from: number, to: number): void {
    const size = HEAD_BYTES + to - from;
    if (this.used + size > this.slab.length) {
      // Small files are the many, so slabs start small.
      this.slab = Buffer.allocUnsafe(Math.max(size, Math.min(SLAB_BYTES, 8192 + this.bytes)));
      this.slabs.push(this.slab);
      this.used = 0;
    }
    this.slab.writeUInt32LE(to - from, this.used);
    this.slab.writeDoubleLE(line, this.used + 4);
    source.copy(this.slab, this.used + HEAD_BYTES, from, to);
    this.places.set(id, (this.slabs.length - 1) * SLAB_BYTES + this.used);
    this.used += size;
    this.bytes += size + INDEX_BYTES;
    if (type === null) return;
    const ids = this.idsByType.get(type);
    if (ids) ids.push(id);
    else this.idsByType.set(type, [id]);
  }

  has(id: number): boolean {
    return this.places.has(id);
  }

  get(id: number): KeptRecord | undefined {
    const place = this.places.get(id);
    const slab = place === undefined ? undefined : this.slabs[Math.floor(place / SLAB_BYTES)];
    if (place === undefined || !slab) return undefined;
    const at = place % SLAB_BYTES;
    const body = slab.toString('latin1', at + HEAD_BYTES, at + HEAD_BYTES + slab.readUInt32LE(at));
    return { line: slab.readDoubleLE(at + 4), body };
  }

  idsOf(type: string): readonly number[] {
    return this.idsByType.get(type) ?? [];
  }
}
