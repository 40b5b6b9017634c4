/** Up to this many digits, a number holds an instance name exactly. */
export const EXACT_DIGITS = 15;

/** Turns instance names into numbers. A name too long for a number gets a negative one of its own. */
export class InstanceNames {
  private readonly idsOfLong = new Map<string, number>();
  private readonly long: string[] = [];
  bytes = 0;

  idOf(digits: string): number {
    const name = digits.length > EXACT_DIGITS ? digits.replace(/^0+(?=\d)/, '') : digits;
    if (name.length <= EXACT_DIGITS) return Number(name);
    let id = this.idsOfLong.get(name);
    if (id === undefined) {
      // A copy, so that the record that the name was cut from can be freed.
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
