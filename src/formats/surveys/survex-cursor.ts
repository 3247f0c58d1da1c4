import { FormatError } from "../files.js";
import type { Point } from "./survey.js";

/** Bytes. Each name is an edit of the last, so without a limit a small file could fill the memory. */
const LONGEST_NAME = 500;
const LINE_FEED = 10;
const BLANK = 32;

/** Reads the fields of a Survex `.3d` file in order, and never past its end. */
export class Cursor {
  private readonly bytes: Buffer;
  private offset = 0;
  private readonly name = Buffer.alloc(LONGEST_NAME);
  private nameLength = 0;

  constructor(bytes: Uint8Array) {
    this.bytes = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
  }

  /** Whether nothing is left but padding, such as zeros or a line end. */
  isAtEnd(): boolean {
    return this.bytes.subarray(this.offset).every((byte) => byte <= BLANK);
  }

  damage(reason: string): FormatError {
    return new FormatError(`it is damaged at byte ${this.offset}: ${reason}. Copy or export it again.`);
  }

  /** Steps over `count` bytes, and returns where they start. */
  take(count: number): number {
    if (this.offset + count > this.bytes.length) throw this.damage("it ends too soon");
    this.offset += count;
    return this.offset - count;
  }

  byte(): number {
    return this.bytes[this.take(1)];
  }

  int16(): number {
    return this.bytes.readInt16LE(this.take(2));
  }

  int32(): number {
    return this.bytes.readInt32LE(this.take(4));
  }

  /** Stored in centimetres. */
  point(): Point {
    return [this.int32() / 100, this.int32() / 100, this.int32() / 100];
  }

  /** Steps over a line of the header, and returns its first words. */
  line(): string {
    const end = this.bytes.indexOf(LINE_FEED, this.offset);
    const start = this.take((end < 0 ? this.bytes.length : end) + 1 - this.offset);
    return this.bytes.toString("latin1", start, Math.min(end, start + 100));
  }

  /** Drops bytes from the end of the current name, and adds others. */
  editLabel(): void {
    const both = this.byte();
    const [dropped, added] = both === 0 ? [this.count(), this.count()] : [both >> 4, both & 0x0f];
    if (dropped > this.nameLength) throw this.damage("a name loses more letters than it has");
    const kept = this.nameLength - dropped;
    if (kept + added > LONGEST_NAME) throw this.damage(`a name is longer than ${LONGEST_NAME} bytes`);
    const start = this.take(added);
    this.nameLength = kept + this.bytes.copy(this.name, kept, start, start + added);
  }

  /** The format names no encoding, and what is not UTF-8 is taken for Latin-1. */
  label(): string {
    const text = this.name.toString("utf8", 0, this.nameLength);
    return text.includes("\uFFFD") ? this.name.toString("latin1", 0, this.nameLength) : text;
  }

  private count(): number {
    const short = this.byte();
    return short === 255 ? this.int32() >>> 0 : short;
  }
}
