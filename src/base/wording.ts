import { distance } from "fastest-levenshtein";

/** "node 7", or "12 nodes (7, 8, 9, 10, 11, …)". */
export function listIds(noun: string, ids: readonly string[]): string {
  if (ids.length === 1) return `${noun} ${ids[0]}`;
  return `${ids.length} ${noun}s (${ids.slice(0, 5).join(", ")}${ids.length > 5 ? ", …" : ""})`;
}

/** The known word that `word` is most likely a slip for, if any is near. */
export function nearest(word: string, known: Iterable<string>): string | undefined {
  const typed = word.toLowerCase().slice(0, 100);
  let best: string | undefined;
  let least = Math.ceil(typed.length / 2) + 1;
  for (const candidate of known) {
    const lower = candidate.toLowerCase();
    const overlaps =
      Math.min(typed.length, lower.length) >= 3 && (lower.includes(typed) || typed.includes(lower));
    const edits = Math.min(distance(typed, lower), overlaps ? 2 : Infinity);
    if (edits < least) [best, least] = [candidate, edits];
  }
  return best;
}

/** A value as a message shows it, kept short. */
export function show(value: unknown): string {
  if (typeof value === "string") return JSON.stringify(value.length > 60 ? `${value.slice(0, 60)}…` : value);
  if (value === null || value === undefined) return "empty";
  if (Array.isArray(value)) return "a list";
  return typeof value === "object" ? "a map" : String(value);
}

export function unknownKey(key: string, known: readonly string[]): string {
  const guess = nearest(key, known);
  return `unknown key ${show(key)}. ${guess ? `Did you mean "${guess}"?` : `The keys here are ${known.join(", ")}.`}`;
}

/** Four significant digits, without an exponent for everyday sizes. */
export function formatNumber(value: number): string {
  const size = Math.abs(value);
  if (size !== 0 && (size < 1e-3 || size >= 1e12)) return value.toExponential(2);
  return (value + 0).toLocaleString(
    "en-US",
    size >= 1000 ? { maximumFractionDigits: 0 } : { maximumSignificantDigits: 4 },
  );
}
