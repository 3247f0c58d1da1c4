import { EstavelleError } from "../../src/base/errors.js";
import { LIMITS } from "./limits.js";

type Kind = "scalar" | "string" | "bin" | "list" | "map";
/** A format's kind, the width of its length field, and its length if it has no such field. */
type Format = readonly [kind: Kind, width: 0 | 1 | 2 | 4, length: number];

/** By first byte. Extension types and the unused byte 0xc1 have no entry. */
const FORMATS = Array.from({ length: 256 }, (_, byte): Format | undefined => {
  if (byte < 0x80 || byte >= 0xe0 || byte === 0xc0 || byte === 0xc2 || byte === 0xc3) return ["scalar", 0, 0];
  if (byte < 0x90) return ["map", 0, byte - 0x80];
  if (byte < 0xa0) return ["list", 0, byte - 0x90];
  if (byte < 0xc0) return ["string", 0, byte - 0xa0];
  if (byte >= 0xc4 && byte <= 0xc6) return ["bin", ([1, 2, 4] as const)[byte - 0xc4], 0];
  if (byte >= 0xca && byte <= 0xd3) return ["scalar", 0, [4, 8, 1, 2, 4, 8, 1, 2, 4, 8][byte - 0xca]];
  if (byte >= 0xd9 && byte <= 0xdb) return ["string", ([1, 2, 4] as const)[byte - 0xd9], 0];
  if (byte >= 0xdc) return [byte < 0xde ? "list" : "map", byte & 1 ? 4 : 2, 0];
  return undefined;
});

interface Header {
  readonly kind: Kind;
  /** Where the content starts. */
  readonly start: number;
  /** The items of a list, the entries of a map, or else the bytes of the content. */
  readonly length: number;
}

export function readHeader(bytes: Uint8Array, position: number): Header {
  if (position >= bytes.length) throw malformed("it ends too soon");
  const format = FORMATS[bytes[position]];
  if (!format) throw malformed(`byte ${position} starts an extension type, or no type at all`);
  const start = position + 1 + format[1];
  if (start > bytes.length) throw malformed("it ends too soon");
  let length = format[2];
  for (let at = position + 1; at < start; at++) length = 256 * length + bytes[at];
  if (start + length > bytes.length) throw malformed("it ends too soon");
  return { kind: format[0], start, length };
}

/**
 * Throws unless the frame is exactly one plain MessagePack value within the limits. It builds nothing,
 * so that a frame cannot make the decoder allocate for lengths that it only claims.
 */
export function scanFrame(frame: Uint8Array, mostValues: number): void {
  let position = 0;
  let values = 0;

  function skipValue(depth: number): Kind {
    const { kind, start, length } = readHeader(frame, position);
    position = start;
    if (kind === "list" || kind === "map") skipItems(kind, length, depth + 1);
    else position += length;
    return kind;
  }

  function skipItems(kind: Kind, length: number, depth: number): void {
    if (depth > LIMITS.depth) {
      throw new EstavelleError("invalid_request", `The request is nested more than ${LIMITS.depth} deep.`);
    }
    values += length;
    if (values > mostValues) {
      const remedy = "Send numbers as packed arrays and tables as files, or raise --max-message-mb.";
      throw new EstavelleError("too_large", `The request holds more than ${mostValues} values. ${remedy}`);
    }
    for (let item = 0; item < length; item++) {
      if (kind === "map" && skipValue(depth) !== "string") throw malformed("a map's key is not a string");
      skipValue(depth);
    }
  }

  skipValue(0);
  if (position < frame.length) throw malformed(`there is more after byte ${position - 1}`);
}

function malformed(problem: string): EstavelleError {
  return new EstavelleError("invalid_request", `The request is not one plain MessagePack map: ${problem}.`);
}
