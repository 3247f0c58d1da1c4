import { show } from "../../base/wording.js";
import { IdIndex } from "../common/id-index.js";
import type { Problems } from "../common/problems.js";
import type { Stations } from "../common/raw-network.js";

/** Finds a node by its id or by any other name that it had before cleaning. */
export class NodeIndex {
  private readonly ids: IdIndex;
  private readonly nodeIds: readonly string[];
  private readonly stations: Stations;
  /** The full names that end in each short one, in lower case. Made when first needed. */
  private shortNames: Map<string, string[]> | undefined;

  constructor(nodeIds: readonly string[], stations: Stations) {
    this.nodeIds = nodeIds;
    this.stations = stations;
    this.ids = new IdIndex("node", nodeIds);
    for (const [name, node] of stations.aliases ?? []) this.ids.add(name, node);
  }

  find(id: string): number | undefined {
    const exact = this.ids.find(id);
    if (exact !== undefined) return exact;
    const [first, ...others] = this.fullNames(id).map((name) => this.ids.find(name));
    return others.every((node) => node === first) ? first : undefined;
  }

  /** For a station that was in the file but is not in the network. */
  whyLeftOut(id: string): string | undefined {
    const reasons = this.fullNames(id).map((name) => this.stations.leftOut?.get(name));
    return reasons.includes(undefined) ? undefined : reasons[0];
  }

  describeMissing(id: string, problems: Problems): string {
    const reason = this.whyLeftOut(id);
    if (reason) return `${show(id)} was left out of the network, because ${reason}. Choose another node.`;
    const names = this.fullNames(id);
    if (names.length > 1) {
      const examples = names.slice(0, 3).map(show).join(", ");
      return `${show(id)} fits ${names.length} stations, such as ${examples}. Give the full name.`;
    }
    if (["lowest", "highest", "dead_ends", "entrances"].includes(id)) {
      return `there is no node ${show(id)}. To choose nodes that way, write {${id}: true}.`;
    }
    return this.ids.describeMissing(id, problems);
  }

  /** Survey programs change the case of names, and put the names of the surveys before them. */
  private fullNames(id: string): string[] {
    const { isSurvey, aliases, leftOut } = this.stations;
    if (leftOut?.has(id)) return [id];
    if (!isSurvey) return [];
    this.shortNames ??= indexEndings([this.nodeIds, aliases?.keys() ?? [], leftOut?.keys() ?? []]);
    // Therion's station@inner.outer is outer.inner.station in its exports.
    const [station, surveys] = id.split("@");
    const dotted = surveys ? [...surveys.split(".").reverse(), station].join(".") : id;
    return this.shortNames.get(fold(id)) ?? this.shortNames.get(fold(dotted)) ?? [];
  }
}

export function fold(name: string): string {
  return name.normalize().toLowerCase();
}

function indexEndings(lists: readonly Iterable<string>[]): Map<string, string[]> {
  const endings = new Map<string, string[]>();
  for (const list of lists) {
    for (const name of list) {
      const parts = fold(name).split(".");
      // The last few parts and the whole, which bounds the work for a name with very many.
      const starts = new Set([0, ...[1, 2, 3].map((count) => Math.max(0, parts.length - count))]);
      for (const start of starts) {
        const ending = parts.slice(start).join(".");
        if (!endings.get(ending)?.push(name)) endings.set(ending, [name]);
      }
    }
  }
  return endings;
}
