import { distance } from "fastest-levenshtein";
import { EstavelleError } from "../../base/errors.js";
import type { Path } from "../../formats/document.js";

/** More problems than this are counted, not listed. */
const MOST_LISTED = 200;

/** Gathers what is wrong with a model, so that the user hears of all of it at once. */
export class Report {
  readonly notes: string[] = [];
  /** Problems so far, listed or not. */
  problemCount = 0;
  private readonly problems: string[] = [];
  private readonly fileName: string | undefined;
  private readonly lineOf: (path: Path) => number | undefined;

  constructor(fileName?: string, lineOf: (path: Path) => number | undefined = () => undefined) {
    this.fileName = fileName;
    this.lineOf = lineOf;
  }

  /** False once problems are only counted, and so not worth an expensive suggestion. */
  get isListing(): boolean {
    return this.problemCount < MOST_LISTED;
  }

  /** `place` is a path in the model, or a place in another file spelled out. */
  problem(place: Path | string, message: string): void {
    if (this.isListing) this.problems.push(`${this.describe(place)}: ${message}`);
    this.problemCount++;
  }

  /** One note for all the `ids` to which `what` applies, if there are any. */
  noteAll(noun: string, ids: readonly string[], what: string): void {
    if (ids.length > 0) this.notes.push(`${what}: ${listIds(noun, ids)}.`);
  }

  failure(): EstavelleError {
    const { problemCount } = this;
    const problems = [...this.problems];
    if (problemCount > MOST_LISTED) problems.push(`… and ${problemCount - MOST_LISTED} more.`);
    const heading = `The model has ${problemCount} problem${problemCount === 1 ? "" : "s"}:`;
    return new EstavelleError("invalid_model", [heading, ...problems].join("\n  "), problems);
  }

  private describe(place: Path | string): string {
    if (typeof place === "string") return place;
    const line = this.lineOf(place);
    const keys = place.map((key) => (typeof key === "number" ? `[${key}]` : `.${key}`));
    const parts = [this.fileName, line && `line ${line}`, keys.join("").replace(/^\./, "")];
    return parts.filter(Boolean).join(", ") || "the model";
  }
}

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
