const PAGE_IDS = 65_536;
const BITMAP_BYTES = PAGE_IDS / 8;
/** With more ids than this, a bitmap is smaller than a list. */
const MAX_LIST_IDS = BITMAP_BYTES / 2;
const PAGE_OVERHEAD = 300;

/** The ids of one range of 65,536: a sorted list while they are few, then a bitmap. */
class Page {
  list = new Uint16Array(4);
  count = 0;
  bitmap: Uint8Array | null = null;

  /** Returns the index of `low` in the list, or the index at which to insert it. */
  search(low: number): number {
    if (this.count === 0 || (this.list[this.count - 1] ?? 0) < low) return this.count;
    let from = 0;
    for (let to = this.count; from < to;) {
      const middle = (from + to) >> 1;
      if ((this.list[middle] ?? 0) < low) from = middle + 1;
      else to = middle;
    }
    return from;
  }
}

function setBit(bitmap: Uint8Array, low: number): boolean {
  const bits = bitmap[low >> 3] ?? 0;
  const bit = 1 << (low & 7);
  bitmap[low >> 3] = bits | bit;
  return (bits & bit) === 0;
}

/** A set of instance ids, as a roaring bitmap. Dense ids take about one bit each. */
export class IdSet {
  private readonly pages = new Map<number, Page>();
  private page = new Page();
  private pageStart = NaN;
  bytes = 0;

  /** False if the id was there already. */
  add(id: number): boolean {
    let low = id - this.pageStart;
    if (!(low >= 0 && low < PAGE_IDS)) low = this.selectPage(id);
    const { bitmap } = this.page;
    return bitmap === null ? this.addToList(this.page, low | 0) : setBit(bitmap, low | 0);
  }

  has(id: number): boolean {
    const key = Math.floor(id / PAGE_IDS);
    const page = this.pages.get(key);
    if (!page) return false;
    const low = id - key * PAGE_IDS;
    if (page.bitmap) return ((page.bitmap[low >> 3] ?? 0) & (1 << (low & 7))) !== 0;
    const at = page.search(low);
    return at < page.count && page.list[at] === low;
  }

  private selectPage(id: number): number {
    const key = Math.floor(id / PAGE_IDS);
    let page = this.pages.get(key);
    if (!page) {
      page = new Page();
      this.pages.set(key, page);
      this.bytes += PAGE_OVERHEAD;
    }
    this.page = page;
    this.pageStart = key * PAGE_IDS;
    return id - this.pageStart;
  }

  private addToList(page: Page, low: number): boolean {
    const at = page.search(low);
    if (at < page.count && page.list[at] === low) return false;
    if (page.count === MAX_LIST_IDS) {
      const bitmap = new Uint8Array(BITMAP_BYTES);
      for (const listed of page.list) setBit(bitmap, listed);
      page.bitmap = bitmap;
      page.list = new Uint16Array(0);
      return setBit(bitmap, low);
    }
    if (page.count === page.list.length) {
      const larger = new Uint16Array(page.count * 2);
      larger.set(page.list);
      this.bytes += page.list.byteLength;
      page.list = larger;
    }
    if (at < page.count) page.list.copyWithin(at + 1, at, page.count);
    page.list[at] = low;
    page.count++;
    return true;
  }
}
