import { randomUUID } from 'node:crypto';
import { closeSync, openSync, readSync, unlinkSync, writeSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

const PAGE_BYTES = 1 << 14;
/** The bits of an address that are its offset in its page. */
const OFFSET_MASK = PAGE_BYTES - 1;
const MEMORY_BYTES = 32 * 2 ** 20;
/** Up to this length a loop is quicker than a call of `Buffer.copy`. */
const SHORT_BYTES = 160;

class Page {
  readonly numbers = new Float64Array(PAGE_BYTES / 8);
  readonly bytes = Buffer.from(this.numbers.buffer);
  index = 0;
  dirty = false;
}

/** The temporary folder is missing, read-only or full. This is a system fault, not an error in the file. */
export class ScratchError extends Error {
  constructor(cause: unknown) {
    const why = cause instanceof Error ? cause.message : String(cause);
    super(`a file this large needs room in ${tmpdir()} (${why}). Free some, or set TMPDIR`, { cause });
  }
}

/**
 * Paged storage that uses a fixed amount of memory. Pages that do not fit are swapped to an unlinked temporary file,
 * which disappears when it is closed or the process dies.
 */
export class Scratch {
  /** By index; undefined for a page that is not in memory. */
  private readonly pages: (Page | undefined)[] = [];
  /** The pages in memory. They are evicted in round-robin order. */
  private readonly resident: Page[] = [];
  private evictions = 0;
  private file: number | undefined;
  /** Bytes allocated so far. It starts above 0, so that address 0 can mean "none". */
  private used = 8;

  constructor(private readonly memoryBytes = MEMORY_BYTES) {}

  /** Allocates zeroed bytes, and returns their address. The address is a multiple of 8, as `number` requires. */
  allocate(bytes: number): number {
    const address = this.used;
    this.used += Math.ceil(bytes / 8) * 8;
    while (this.pages.length * PAGE_BYTES < this.used) this.pages.push(undefined);
    return address;
  }

  number(address: number): number {
    return this.pageAt(address).numbers[(address & OFFSET_MASK) >> 3] ?? 0;
  }

  setNumber(address: number, value: number): void {
    const page = this.pageAt(address);
    page.numbers[(address & OFFSET_MASK) >> 3] = value;
    page.dirty = true;
  }

  /** Reads bytes as Latin-1 text. */
  text(address: number, length: number): string {
    let text = '';
    while (text.length < length) {
      const at = (address + text.length) & OFFSET_MASK;
      const end = Math.min(PAGE_BYTES, at + length - text.length);
      text += this.pageAt(address + text.length).bytes.toString('latin1', at, end);
    }
    return text;
  }

  setBytes(address: number, source: Buffer, from: number, to: number): void {
    while (from < to) {
      const page = this.pageAt(address);
      const { bytes } = page;
      const at = address & OFFSET_MASK;
      const length = Math.min(to - from, PAGE_BYTES - at);
      if (length > SHORT_BYTES) source.copy(bytes, at, from, from + length);
      else for (let n = 0; n < length; n++) bytes[at + n] = source[from + n] ?? 0;
      page.dirty = true;
      address += length;
      from += length;
    }
  }

  close(): void {
    if (this.file !== undefined) closeSync(this.file);
    this.file = undefined;
    this.pages.length = this.resident.length = 0;
  }

  private pageAt(address: number): Page {
    const index = Math.floor(address / PAGE_BYTES);
    return this.pages[index] ?? this.load(index);
  }

  private load(index: number): Page {
    if (index >= this.pages.length) throw new RangeError('that scratch space is not allocated');
    const full = this.resident.length * PAGE_BYTES >= this.memoryBytes;
    const oldest = full ? this.resident[this.evictions++ % this.resident.length] : undefined;
    const page = oldest ?? new Page();
    if (oldest) this.swapPage(oldest, index);
    else this.resident.push(page);
    page.index = index;
    return (this.pages[index] = page);
  }

  /** Evicts a page to the file, and loads page `index` into its buffer. A page that was never written reads as zeros. */
  private swapPage(page: Page, index: number): void {
    const { bytes } = page;
    try {
      const file = (this.file ??= openUnlinkedFile());
      for (let at = page.dirty ? 0 : PAGE_BYTES; at < PAGE_BYTES;)
        at += writeSync(file, bytes, at, PAGE_BYTES - at, page.index * PAGE_BYTES + at);
      bytes.fill(0, readSync(file, bytes, 0, PAGE_BYTES, index * PAGE_BYTES));
    } catch (error) {
      throw new ScratchError(error);
    }
    this.pages[page.index] = undefined;
    page.dirty = false;
  }
}

function openUnlinkedFile(): number {
  const path = join(tmpdir(), `countersign-${randomUUID()}`);
  const file = openSync(path, 'wx+', 0o600);
  unlinkSync(path);
  return file;
}
