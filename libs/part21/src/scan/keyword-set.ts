import { isKeywordByte, isLetter } from './ascii.js';

const CASE_BIT = 0x20;

/** Entity names, recognised in bytes of any letter case without making a string. */
export class KeywordSet {
  /** A trie: 128 slots for each node, each holding the child's offset or 0. */
  private readonly trie: Int32Array;
  private readonly endings = new Map<number, string>();
  /**
   * A hash table of four-byte prefixes that `match` has found to start none of the names. An empty slot must hold a
   * value that does not hash to it, or that value would be ruled out wrongly: 0 hashes to slot 0, so slot 0 starts as
   * 1.
   */
  private readonly ruledOutPrefixes = new Int32Array(1024).fill(1, 0, 1);

  constructor(names: readonly string[]) {
    this.trie = new Int32Array((names.join('').length + 1) * 128);
    let used = 0;
    for (const name of names) {
      let node = 0;
      for (const byte of Buffer.from(name.toUpperCase(), 'latin1')) {
        const child = this.trie[node + byte] || (used += 128);
        this.trie[node + byte] = child;
        if (isLetter(byte)) this.trie[node + (byte | CASE_BIT)] = child;
        node = child;
      }
      this.endings.set(node, name);
    }
  }

  /** A fast check for the usual case. True only if `match` returns null for every name that starts with these four bytes. */
  rulesOut(start: number): boolean {
    return this.ruledOutPrefixes[slotOf(start)] === start;
  }

  /** Returns the name in the set that starts at `from`: null for any other name, and undefined if a line break splits it. */
  match(bytes: Buffer, from: number): string | null | undefined {
    const { trie } = this;
    let at = from;
    let node = 0;
    let byte = bytes[at] ?? 0;
    while (isKeywordByte(byte)) {
      node = trie[node + byte] ?? 0;
      if (node === 0) {
        if (at < from + 4 && from + 4 <= bytes.length) this.ruleOut(bytes.readInt32LE(from));
        return null;
      }
      byte = bytes[++at] ?? 0;
    }
    if (byte === 0x0a || byte === 0x0d || node === 0) return undefined;
    return this.endings.get(node) ?? null;
  }

  private ruleOut(start: number): void {
    this.ruledOutPrefixes[slotOf(start)] = start;
  }
}

function slotOf(start: number): number {
  return Math.imul(start, 0x9e3779b1) >>> 22;
}
