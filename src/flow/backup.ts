/** Bytes that are compared and copied as one. */
const CHUNK = 2 ** 16;
const ZEROS = Buffer.alloc(CHUNK);
const UNSET = Buffer.from(new Float64Array(CHUNK / 8).fill(Number.NaN).buffer);

/** A copy of an array. Parts that have only ever held 0 or NaN take no memory. */
export class Backup {
  private readonly chunks: { readonly live: Buffer; copy: Buffer; isOwn: boolean }[] = [];

  constructor({ buffer, byteOffset, byteLength }: Float64Array) {
    for (let start = 0; start < byteLength; start += CHUNK) {
      const live = Buffer.from(buffer, byteOffset + start, Math.min(CHUNK, byteLength - start));
      this.chunks.push({ live, copy: ZEROS.subarray(0, live.length), isOwn: false });
    }
  }

  /** True if the array has the same bits as at the last `update`. */
  get isCurrent(): boolean {
    for (const { live, copy } of this.chunks) if (!live.equals(copy)) return false;
    return true;
  }

  update(): void {
    for (const chunk of this.chunks) {
      const { live, copy } = chunk;
      if (chunk.isOwn) copy.set(live);
      else if (!live.equals(copy)) {
        const unset = UNSET.subarray(0, live.length);
        chunk.isOwn = !live.equals(unset);
        chunk.copy = chunk.isOwn ? Buffer.from(live) : unset;
      }
    }
  }

  restore(): void {
    for (const { live, copy } of this.chunks) live.set(copy);
  }
}
