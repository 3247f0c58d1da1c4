import { EstavelleError } from "../../base/errors.js";
import { listIds } from "../../base/wording.js";
import type { Path } from "../../formats/document.js";

/** More problems than this are counted, not listed. */
const MOST_LISTED = 200;

/** Gathers what is wrong with a model, so that the user hears of all of it at once. */
export class Problems {
  readonly notes: string[] = [];
  /** Problems so far, listed or not. */
  count = 0;
  private readonly listed: string[] = [];
  private readonly fileName: string | undefined;
  private readonly lineOf: (path: Path) => number | undefined;

  constructor(fileName?: string, lineOf: (path: Path) => number | undefined = () => undefined) {
    this.fileName = fileName;
    this.lineOf = lineOf;
  }

  /** False once problems are only counted, and so not worth an expensive suggestion. */
  get isListing(): boolean {
    return this.count < MOST_LISTED;
  }

  /** `place` is a path in the model, or a place in another file spelled out. */
  add(place: Path | string, message: string): void {
    if (this.isListing) this.listed.push(`${this.describe(place)}: ${message}`);
    this.count++;
  }

  /** One note for all the `ids` to which `what` applies, if there are any. */
  noteAll(noun: string, ids: readonly string[], what: string): void {
    if (ids.length > 0) this.notes.push(`${what}: ${listIds(noun, ids)}.`);
  }

  failure(): EstavelleError {
    const { count } = this;
    const problems = [...this.listed];
    if (count > MOST_LISTED) problems.push(`… and ${count - MOST_LISTED} more.`);
    const heading = `The model has ${count} problem${count === 1 ? "" : "s"}:`;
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
