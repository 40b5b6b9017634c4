import { isKeywordByte, isLetter } from './ascii.js';

const CASE_BIT = 0x20;

/** Entity names, recognised in bytes of any letter case without making a string. */
export class KeywordSet {
  /** A trie: 128 slots for each node, each holding the child's offset or 0. */
  private readonly trie: Int32Array;
  private readonly endings = new Map<number, string>();
  /**
   * Each four bytes that `match` has seen to start none of the names, by hash. An empty slot must hold what does not
   * hash to it, or that would be ruled out unseen: 0 hashes to the first slot, so that one starts as 1.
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

  /** A quick way to the commonest answer: true only if `match` gives null for what starts with these four bytes. */
  rulesOut(start: number): boolean {
    return this.ruledOutPrefixes[slotOf(start)] === start;
  }

  /** The name that stands at `at`; null if another does; undefined if a line break hides which. */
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
