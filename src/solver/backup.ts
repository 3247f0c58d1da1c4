/** Bytes that are compared and copied as one. */
const CHUNK = 2 ** 16;

/** A copy of an array. Parts that have not changed are not written, so its zeros never take up memory. */
export class Backup {
  private readonly live: Buffer;
  private readonly copy: Buffer;

  constructor({ buffer, byteOffset, byteLength }: Float64Array) {
    this.live = Buffer.from(buffer, byteOffset, byteLength);
    this.copy = Buffer.alloc(byteLength);
  }

  /** True if the array has the same bits as at the last `update`. */
  get isCurrent(): boolean {
    return this.live.equals(this.copy);
  }

  update(): void {
    const { live, copy } = this;
    for (let start = 0; start < live.length; start += CHUNK) {
      const end = Math.min(start + CHUNK, live.length);
      if (live.compare(copy, start, end, start, end) !== 0) live.copy(copy, start, start, end);
    }
  }

  restore(): void {
    this.copy.copy(this.live);
  }
}
