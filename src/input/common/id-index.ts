import { nearest, show } from "../../base/wording.js";
import type { Problems } from "./problems.js";
import { TextMap } from "./text-map.js";

/** Searching more ids than this for a near one would take too long. */
const MOST_SEARCHED = 20_000;

/** Finds the row of an id. An accent matches whether it is stored with its letter or after it. */
export class IdIndex {
  private readonly noun: string;
  private readonly rows = new TextMap();

  constructor(noun: "node" | "conduit", ids: readonly string[] = []) {
    this.noun = noun;
    for (const [row, id] of ids.entries()) this.add(id, row);
  }

  /** Returns the earlier row that has this id, if there is one. */
  add(id: string, row: number): number | undefined {
    return this.rows.add(composed(id), row);
  }

  find(id: string): number | undefined {
    return this.rows.get(composed(id));
  }

  describeMissing(id: string, problems: Problems): string {
    const fact = `there is no ${this.noun} ${show(id)}.`;
    const sameNumber = [`${Number(id)}`, `${Number(id)}.0`].find(
      (spelling) => this.find(spelling) !== undefined,
    );
    if (sameNumber) return `${fact} Ids match as written; did you mean "${sameNumber}"?`;
    const isWorthSearch = problems.isListing && this.rows.keys.length <= MOST_SEARCHED && !/^\d+$/.test(id);
    const guess = isWorthSearch ? nearest(id, this.rows.keys) : undefined;
    if (guess !== undefined) return `${fact} Did you mean ${show(guess)}?`;
    const [example] = this.rows.keys;
    return `${fact} Use the id of one of the network's ${this.noun}s, such as ${show(example)}.`;
  }
}

/** Normalizing is slow, and most ids are ASCII. */
function composed(id: string): string {
  return /[^ -~]/.test(id) ? id.normalize() : id;
}
