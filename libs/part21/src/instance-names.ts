/** The most digits of an instance name that a JavaScript number holds exactly. */
export const EXACT_DIGITS = 15;

/** Converts instance names to numeric ids. A name with too many digits gets a unique negative id. */
export class InstanceNames {
  private readonly idsOfLong = new Map<string, number>();
  private readonly long: string[] = [];
  bytes = 0;

  idOf(digits: string): number {
    const name = digits.length > EXACT_DIGITS ? digits.replace(/^0+(?=\d)/, '') : digits;
    if (name.length <= EXACT_DIGITS) return Number(name);
    let id = this.idsOfLong.get(name);
    if (id === undefined) {
      // Copied, because a substring would keep its whole record in memory.
      const copy = Buffer.from(name, 'latin1').toString('latin1');
      id = -this.long.push(copy);
      this.idsOfLong.set(copy, id);
      this.bytes += name.length + 80;
    }
    return id;
  }

  refOf(id: number): string {
    return `#${id < 0 ? this.long[-id - 1] : id}`;
  }
}
