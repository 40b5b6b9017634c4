import { isKeywordByte, isLetter } from './ascii.js';

const CASE_BIT = 0x20;

/** Entity names, recognised in bytes of any letter case without making a string. */
export class KeywordSet {
  /** A trie: 128 slots for each node, each holding the child's offset or 0. */
  private readonly trie: Int32Array;
  private readonly endings = new Map<number, string>();

  constructor(readonly names: readonly string[]) {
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

  /** The name that stands at `at`; null if another does; undefined if a line break hides which. */
  match(bytes: Uint8Array, at: number): string | null | undefined {
    const { trie } = this;
    let node = 0;
    let byte = bytes[at] ?? 0;
    while (isKeywordByte(byte)) {
      node = trie[node + byte] ?? 0;
      if (node === 0) return null;
      byte = bytes[++at] ?? 0;
    }
    if (byte === 0x0a || byte === 0x0d || node === 0) return undefined;
    return this.endings.get(node) ?? null;
  }
}
