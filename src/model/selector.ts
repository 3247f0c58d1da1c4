import type { Path } from "../formats/document.js";
import { allRows } from "../network/network.js";
import type { SplitNetwork } from "../network/split.js";
import type { Context } from "./context.js";
import { IdIndex } from "./id-index.js";
import type { Selection } from "./model-file.js";
import { show } from "./report.js";

/** Turns a boundary's ids into rows, leaving out those that it reports. */
export class Selector {
  private readonly split: SplitNetwork | undefined;
  private readonly context: Context;
  private readonly indexes: { node?: IdIndex; conduit?: IdIndex } = {};

  constructor(split: SplitNetwork | undefined, context: Context) {
    this.split = split;
    this.context = context;
  }

  nodes(selection: Selection, path: Path): Int32Array {
    return this.select("node", this.split?.network.nodeIds ?? [], selection, path);
  }

  /** The id of a conduit that was split stands for all of its pieces. */
  conduits(selection: Selection, path: Path): Int32Array {
    const chosen = new Set(this.select("conduit", this.split?.network.conduitIds ?? [], selection, path));
    const parent = this.split?.parent ?? new Int32Array();
    return allRows(parent.length).filter((row) => chosen.has(row) || chosen.has(parent[row]));
  }

  private select(
    noun: "node" | "conduit",
    ids: readonly string[],
    selection: Selection,
    path: Path,
  ): Int32Array {
    const { report, soundness } = this.context;
    if (ids.length === 0 || !soundness.isReadable(...path)) return new Int32Array();
    if (selection === "all") return allRows(ids.length);
    this.indexes[noun] ??= new IdIndex(noun, ids);
    const index = this.indexes[noun];
    const rows = new Set<number>();
    selection.forEach((given, position) => {
      const place = [...path, position];
      if (!soundness.isSound(...place)) return;
      const id = String(given);
      const row = index.find(id);
      if (row === undefined) report.problem(place, index.describeMissing(id, report));
      else if (rows.has(row)) report.problem(place, `${noun} ${show(id)} is listed twice. Remove one.`);
      else rows.add(row);
    });
    return Int32Array.from(rows);
  }
}
