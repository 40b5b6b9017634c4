import { IdMap } from './id-map.js';
import type { Scratch } from './scratch.js';

/** The size of a linked-list node: a member, and the address of the previous node. */
const LINK_BYTES = 16;

/** A list of ids for each id, in scratch space. */
export class IdLists {
  private readonly lastLinks: IdMap;

  constructor(private readonly scratch: Scratch) {
    this.lastLinks = new IdMap(scratch);
  }

  append(id: number, member: number): void {
    const link = this.scratch.allocate(LINK_BYTES);
    this.scratch.setNumber(link, member);
    this.scratch.setNumber(link + 8, this.lastLinks.get(id) ?? 0);
    this.lastLinks.set(id, link);
  }

  /** Returns the list for an id, in insertion order. */
  of(id: number): number[] {
    const members: number[] = [];
    for (let link = this.lastLinks.get(id) ?? 0; link !== 0; link = this.scratch.number(link + 8))
      members.push(this.scratch.number(link));
    return members.reverse();
  }
}
