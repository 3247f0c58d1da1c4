import { createHash } from "node:crypto";
import { endianness } from "node:os";
import { FormatError } from "./files.js";

/** The content of a saved state. Arrays follow the rows of the user's tables. */
export interface SavedState {
  /** Fingerprint of the ids and connections. */
  readonly network: string;
  /** Fingerprint of all that decides how much water a depth stands for. */
  readonly geometry: string;
  readonly numbers: Readonly<Record<string, Readonly<Record<string, number>>>>;
  readonly arrays: ReadonlyMap<string, Float64Array>;
}

interface Header extends Omit<SavedState, "arrays"> {
  readonly arrays: [name: string, length: number][];
}

const MAGIC = "ESTV";
const VERSION = 1;
const PREFIX_BYTES = 12;
const CHECKSUM_BYTES = 32;

/** Magic, version, header length, JSON header, float64 arrays, and a SHA-256 of all those. */
export function encodeState(state: SavedState): Uint8Array {
  const header: Header = { ...state, arrays: [...state.arrays].map(([name, { length }]) => [name, length]) };
  const headerBytes = Buffer.from(JSON.stringify(header));
  const prefix = Buffer.alloc(PREFIX_BYTES, MAGIC);
  prefix.writeUInt32LE(VERSION, 4);
  prefix.writeUInt32LE(headerBytes.length, 8);
  const body = Buffer.concat([prefix, headerBytes, ...[...state.arrays.values()].map(littleEndianBytes)]);
  return new Uint8Array(Buffer.concat([body, checksum(body)]));
}

export function decodeState(data: Uint8Array): SavedState {
  const bytes = Buffer.from(data.buffer, data.byteOffset, data.byteLength);
  if (bytes.length < PREFIX_BYTES + CHECKSUM_BYTES || bytes.toString("latin1", 0, 4) !== MAGIC) {
    throw new FormatError("it is not a saved state. Use the bytes that save_state returned.");
  }
  const version = bytes.readUInt32LE(4);
  if (version !== VERSION) {
    throw new FormatError(`it has format ${version}, and this release reads ${VERSION}. Upgrade estavelle.`);
  }
  const body = bytes.subarray(0, -CHECKSUM_BYTES);
  const damaged = new FormatError("it is damaged or cut short. Save it again, and copy it as binary.");
  if (!checksum(body).equals(bytes.subarray(-CHECKSUM_BYTES))) throw damaged;
  try {
    let offset = PREFIX_BYTES + bytes.readUInt32LE(8);
    const header: Header = JSON.parse(body.toString("utf8", PREFIX_BYTES, offset));
    const arrays = new Map<string, Float64Array>();
    for (const [name, length] of header.arrays) {
      // Copied, because the caller's bytes need not be aligned.
      const copy = new Uint8Array(body.subarray(offset, offset + 8 * length));
      if (endianness() === "BE") Buffer.from(copy.buffer).swap64();
      arrays.set(name, new Float64Array(copy.buffer, 0, length));
      offset += copy.length;
    }
    return { ...header, numbers: { ...header.numbers }, arrays };
  } catch {
    throw damaged;
  }
}

function littleEndianBytes(values: Float64Array): Buffer {
  const bytes = Buffer.from(values.buffer, values.byteOffset, values.byteLength);
  return endianness() === "LE" ? bytes : Buffer.from(bytes).swap64();
}

function checksum(bytes: Uint8Array): Buffer {
  return createHash("sha256").update(bytes).digest();
}
