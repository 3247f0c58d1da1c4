/** Seeded random numbers, the same on every machine. */
export class Random {
  private counter: number;

  constructor(seed: number) {
    this.counter = scramble(seed);
  }

  /** Uniform from `low` up to, but not reaching, `high`. */
  between(low: number, high: number): number {
    this.counter = (this.counter + 0x9e3779b9) | 0;
    return low + ((high - low) * (scramble(this.counter) >>> 0)) / 2 ** 32;
  }

  /** A whole number from `low` to `high`, both included. */
  integer(low: number, high: number): number {
    return Math.floor(this.between(low, high + 1));
  }
}

/** The 32-bit finalizer of MurmurHash3: each input bit flips about half of the output bits. */
function scramble(value: number): number {
  const once = Math.imul(value ^ (value >>> 16), 0x85ebca6b);
  const twice = Math.imul(once ^ (once >>> 13), 0xc2b2ae35);
  return twice ^ (twice >>> 16);
}
