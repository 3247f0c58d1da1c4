import { show } from "../../base/wording.js";
import type { Path } from "../../formats/document.js";
import type { NodeQuery, Selection } from "../../model/model-file.js";
import { allRows, type Network } from "../../network/network.js";
import type { SplitNetwork } from "../../network/split.js";
import { extent } from "../../network/statistics.js";
import type { Context } from "../common/context.js";
import { IdIndex } from "../common/id-index.js";
import type { Stations } from "../common/raw-network.js";
import { NodeIndex } from "./node-index.js";
import { NodeQueries } from "./node-query.js";

export interface SelectableNetwork extends SplitNetwork {
  readonly stations?: Stations;
  /** Set after a problem, when only the ids can be relied on. */
  readonly isFaulty?: boolean;
}

type Noun = "node" | "conduit";
const NONE = new Int32Array();

/** Turns ids and queries into rows, leaving out those that it reports. */
export class Selector {
  private readonly split: SelectableNetwork | undefined;
  private readonly context: Context;
  private nodeIndex: NodeIndex | undefined;
  private conduitIndex: IdIndex | undefined;
  private queries: NodeQueries | undefined;

  constructor(split: SelectableNetwork | undefined, context: Context) {
    this.split = split;
    this.context = context;
  }

  nodes(selection: Selection, path: Path): Int32Array {
    return this.select("node", selection, path);
  }

  /** The id of a conduit that was split stands for all of its pieces. */
  conduits(selection: Selection, path: Path): Int32Array {
    const chosen = new Set(this.select("conduit", selection, path));
    const parent = this.split?.parent ?? NONE;
    return allRows(parent.length).filter((row) => chosen.has(row) || chosen.has(parent[row]));
  }

  private select(noun: Noun, selection: Selection, path: Path, mayBeEmpty = false): Int32Array {
    const { problems, soundness } = this.context;
    const ids = this.split?.network[`${noun}Ids`] ?? [];
    if (ids.length === 0 || !soundness.isReadable(...path)) return NONE;
    if (selection === "all") return allRows(ids.length);
    if (!Array.isArray(selection)) return this.ask(noun, selection, path, mayBeEmpty);
    const rows = new Set<number>();
    const spellings = new Map<number, string>();
    selection.forEach((given, position) => {
      const place = [...path, position];
      if (!soundness.isSound(...place)) return;
      if (typeof given === "object") {
        for (const row of this.ask(noun, given, place, mayBeEmpty)) rows.add(row);
        return;
      }
      const id = String(given);
      const row = this.find(noun, id, place);
      if (row === undefined) return;
      const earlier = spellings.get(row);
      const alias = earlier === id ? "" : `, as ${show(earlier)} is the same ${noun}`;
      if (earlier !== undefined)
        problems.add(place, `${noun} ${show(id)} is listed twice${alias}. Remove one.`);
      spellings.set(row, id);
      rows.add(row);
    });
    return Int32Array.from(rows);
  }

  private find(noun: Noun, id: string, place: Path): number | undefined {
    const { problems } = this.context;
    const { network, stations = {} } = this.split as SelectableNetwork;
    if (noun === "node") this.nodeIndex ??= new NodeIndex(network.nodeIds, stations);
    else this.conduitIndex ??= new IdIndex(noun, network.conduitIds);
    const index = (noun === "node" ? this.nodeIndex : this.conduitIndex) as NodeIndex | IdIndex;
    const row = index.find(id);
    if (row === undefined) problems.add(place, index.describeMissing(id, problems));
    return row;
  }

  private ask(noun: Noun, query: NodeQuery, path: Path, mayBeEmpty: boolean): Int32Array {
    const { problems, soundness } = this.context;
    const split = this.split as SelectableNetwork;
    if (split.isFaulty || !soundness.isSound(...path)) return NONE;
    const problemsBefore = problems.count;
    const { lowest, highest, ...conditions } = query;
    if (!lowest && !highest && Object.keys(conditions).length === 0)
      problems.add(path, 'it sets no condition. Write "all", or such as {lowest: 1}.');
    const nodes = this.answer(query, path, split);
    const rows = noun === "node" ? nodes : conduitsWithin(nodes, split);
    if (rows.length === 0 && !mayBeEmpty && problems.count === problemsBefore) {
      const fact =
        noun === "node" ? "no node fits it" : "no conduit has both its ends among the nodes that fit it";
      problems.add(path, `${fact}. ${advise(query, split)}`);
    }
    return rows;
  }

  private answer(
    query: NodeQuery,
    path: Path,
    { network, parent, stations = {} }: SelectableNetwork,
  ): Int32Array {
    this.queries ??= new NodeQueries(
      network,
      stations,
      network.nodeCount - parent.filter((of, row) => of !== row).length,
    );
    let nodes: Int32Array;
    const name = String(query.name);
    if (query.name === undefined) nodes = allRows(network.nodeCount);
    else if (name.includes("*")) nodes = this.queries.named(name);
    else nodes = Int32Array.from([this.find("node", name, [...path, "name"]) ?? []].flat());
    const excepted = new Set(query.except && this.select("node", query.except, [...path, "except"], true));
    const fitting = this.queries.filter(nodes, query).filter((node) => !excepted.has(node));
    return this.queries.rank(fitting, query, path, this.context);
  }
}

/** The given conduits with both ends among `nodes`. Those that were split go by their outer ends. */
function conduitsWithin(nodes: Int32Array, { network, parent }: SplitNetwork): Int32Array {
  const chosen = new Set(nodes);
  const farEnd = network.to.slice();
  for (const [row, whole] of parent.entries()) farEnd[whole] = network.to[row];
  return allRows(parent.length).filter(
    (row) => parent[row] === row && chosen.has(network.from[row]) && chosen.has(farEnd[row]),
  );
}

function advise({ box, entrances, name }: NodeQuery, { network, stations }: SelectableNetwork): string {
  if (entrances && !stations?.entrances?.length) return "The network has no station marked as an entrance.";
  if (box) return `The network has ${describeExtent(network)}.`;
  return name === undefined ? "Loosen a condition." : `Names here are like ${show(network.nodeIds[0])}.`;
}

function describeExtent(network: Network): string {
  const ranges = (["x", "y", "z"] as const).map((axis) => {
    const [least, greatest] = extent(network[axis]);
    return `${axis} from ${Math.floor(least)} to ${Math.ceil(greatest)}`;
  });
  return ranges.join(", ");
}
