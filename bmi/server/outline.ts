// Takes a scanned frame apart without decoding it. Each value here is the bytes of its MessagePack.
import { decode } from "../protocol/codec.js";
import { readHeader } from "./scan.js";

/** The value itself, except that a list or a map comes empty, and so costs nothing however much it holds. */
export function outline(value: Uint8Array): unknown {
  const { kind } = readHeader(value, 0);
  if (kind === "list") return [];
  return kind === "map" ? {} : decode(value);
}

/** The items of a list, or the entries of a map. */
export function countItems(value: Uint8Array): number {
  return readHeader(value, 0).length;
}

/** A list's items, or a map's keys and values in turn. */
export function splitItems(value: Uint8Array): Uint8Array[] {
  const items: Uint8Array[] = [];
  for (let { start } = readHeader(value, 0); start < value.length; ) {
    const end = endOfValue(value, start);
    items.push(value.subarray(start, end));
    start = end;
  }
  return items;
}

function endOfValue(bytes: Uint8Array, from: number): number {
  let position = from;
  for (let left = 1; left > 0; left--) {
    const { kind, start, length } = readHeader(bytes, position);
    position = start;
    if (kind === "list") left += length;
    else if (kind === "map") left += 2 * length;
    else position += length;
  }
  return position;
}
