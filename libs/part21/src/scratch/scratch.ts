import { randomUUID } from 'node:crypto';
import { closeSync, openSync, readSync, unlinkSync, writeSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

const PAGE_BYTES = 1 << 14;
/** The bits of an address that give its place in its page. */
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

/** The temporary folder is missing, read-only or full: a fault of the machine, not of the file. */
export class ScratchError extends Error {
  constructor(cause: unknown) {
    const why = cause instanceof Error ? cause.message : String(cause);
    super(`a file this large needs room in ${tmpdir()} (${why}). Free some, or set TMPDIR`, { cause });
  }
}

/**
 * Room to work in that takes a fixed amount of memory, however much is put in it. What does not fit goes,
 * a page at a time, to a file with no name, which is gone once it is closed or the process dies.
 */
export class Scratch {
  /** By index; undefined for a page that is not in memory. */
  private readonly pages: (Page | undefined)[] = [];
  /** The pages in memory, which give up their places in turn. */
  private readonly resident: Page[] = [];
  private evictions = 0;
  private file: number | undefined;
  /** No address is 0, so that it can stand for none. */
  private used = 8;

  constructor(private readonly memoryBytes = MEMORY_BYTES) {}

  /** The address of so many new bytes, all zero. It is a multiple of 8, as that of a number must be. */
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

  /** A character for each byte. */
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

  /** Writes a page out, and reads another in its place. One that was never written reads as zeros. */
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
