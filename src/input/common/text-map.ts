/**
 * A map from text to whole numbers. To add a million ids and find each twice, as a network's tables need,
 * takes half the time of a Map, which saves about a second.
 */
export class TextMap {
  /** In the order in which they were added. */
  readonly keys: string[] = [];
  private readonly values: number[] = [];
  /** Open addressing, in pairs: a key's hash, and its place in `keys` from 1. */
  private slots = new Int32Array(32);
  /** Random, so that no file can be made whose keys all collide. */
  private readonly seed = (Math.random() * 2 ** 32) | 0;

  get(key: string): number | undefined {
    const place = this.slots[this.slotOf(key, this.hash(key)) + 1];
    return place === 0 ? undefined : this.values[place - 1];
  }

  /** Adds the key, unless it has a value already, which is then returned. */
  add(key: string, value: number): number | undefined {
    const hash = this.hash(key);
    const slot = this.slotOf(key, hash);
    if (this.slots[slot + 1] !== 0) return this.values[this.slots[slot + 1] - 1];
    this.values.push(value);
    this.slots[slot] = hash;
    this.slots[slot + 1] = this.keys.push(key);
    if (4 * this.keys.length > this.slots.length) this.grow();
    return undefined;
  }

  private hash(key: string): number {
    let hash = this.seed;
    for (let k = 0; k < key.length; k++) {
      hash = Math.imul(hash ^ key.charCodeAt(k), 0x5bd1e995);
      hash ^= hash >>> 15;
    }
    return hash;
  }

  /** The slot that holds the key, or the free one where it belongs. */
  private slotOf(key: string | undefined, hash: number): number {
    const { slots, keys } = this;
    const mask = slots.length - 1;
    let slot = (hash << 1) & mask;
    while (slots[slot + 1] !== 0 && (slots[slot] !== hash || keys[slots[slot + 1] - 1] !== key)) {
      slot = (slot + 2) & mask;
    }
    return slot;
  }

  private grow(): void {
    const old = this.slots;
    this.slots = new Int32Array(2 * old.length);
    for (let from = 0; from < old.length; from += 2) {
      if (old[from + 1] === 0) continue;
      const slot = this.slotOf(undefined, old[from]);
      this.slots[slot] = old[from];
      this.slots[slot + 1] = old[from + 1];
    }
  }
}
