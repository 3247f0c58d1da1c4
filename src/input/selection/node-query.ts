import { listIds } from "../../base/wording.js";
import type { Path } from "../../formats/document.js";
import type { Box, NodeQuery } from "../../model/model-file.js";
import { allRows, type Graph, type Nodes } from "../../network/network.js";
import { neighbourCounts } from "../../network/topology.js";
import { type Context, onlyKey } from "../common/context.js";
import type { Stations } from "../common/raw-network.js";
import { fold } from "./node-index.js";

const AXES = ["x", "y", "z"] as const;

/** Chooses nodes by what they are like, rather than by id. */
export class NodeQueries {
  private readonly network: Graph & Nodes;
  private readonly stations: Stations;
  /** The nodes after these were made by splitting. */
  private readonly givenCount: number;
  private readonly neighbours: Uint8Array;

  constructor(network: Graph & Nodes, stations: Stations, givenCount: number) {
    this.network = network;
    this.stations = stations;
    this.givenCount = givenCount;
    this.neighbours = neighbourCounts(network);
  }

  /** The nodes with a name that fits a pattern, in which `*` stands for any text. Case and prefix are free. */
  named(pattern: string): Int32Array {
    const { isSurvey, aliases = [] } = this.stations;
    const pieces = fold(pattern).split("*");
    const afterPrefix = ["", `.${pieces[0]}`, ...pieces.slice(1)];
    const fits = (name: string): boolean =>
      fitsPieces(fold(name), pieces) || (isSurvey === true && fitsPieces(fold(name), afterPrefix));
    const byAlias = new Set([...aliases].filter(([name]) => fits(name)).map(([, node]) => node));
    return allRows(this.givenCount).filter((node) => byAlias.has(node) || fits(this.network.nodeIds[node]));
  }

  /** Those of `nodes` that meet the query's conditions on place and kind. */
  filter(nodes: Int32Array, { box, dead_ends, entrances }: NodeQuery): Int32Array {
    const marked = new Set(entrances === undefined ? [] : this.stations.entrances);
    return nodes.filter(
      (node) =>
        (box === undefined || this.isInside(node, box)) &&
        (dead_ends === undefined || dead_ends === (this.neighbours[node] === 1)) &&
        (entrances === undefined || entrances === marked.has(node)),
    );
  }

  /**
   * The lowest, highest or nearest of `nodes`, if the query asks for that; ties go by row. Only given
   * nodes on a passage count, so that neither splitting nor a stray station changes the choice.
   */
  rank(nodes: Int32Array, query: NodeQuery, path: Path, context: Context): Int32Array {
    const { problems } = context;
    const { lowest, highest, nearest } = query;
    const asked = { lowest: lowest || undefined, highest: highest || undefined, nearest };
    const key = onlyKey(context, path, asked, ["lowest", "highest", "nearest"]);
    if (query.count !== undefined && key !== "nearest") {
      problems.add([...path, "count"], 'it goes with "nearest". For the others, write such as "lowest: 3".');
    }
    if (key === undefined) return nodes;
    const count = key === "nearest" ? (query.count ?? 1) : Number(query[key]);
    const score = (node: number): number =>
      nearest ? this.distance(node, nearest) : this.network.z[node] * (key === "lowest" ? 1 : -1);
    const eligible = nodes.filter((node) => node < this.givenCount && this.neighbours[node] > 0);
    if (eligible.length === 0) return eligible;
    const chosen =
      count === 1
        ? Int32Array.of(eligible.reduce((best, node) => (score(node) < score(best) ? node : best)))
        : eligible.sort((a, b) => score(a) - score(b) || a - b).slice(0, count);
    if (path.includes("except")) return chosen;
    const ids = Array.from(chosen, (node) => this.network.nodeIds[node]);
    const fewer = chosen.length < count ? `, as there are not ${count}` : "";
    const away = nearest ? `, ${Number(score(chosen[0]).toPrecision(3))} m away` : "";
    const place = path.map((step) => (typeof step === "number" ? `[${step}]` : `.${step}`)).join("");
    problems.notes.push(`Chosen as ${key} for ${place.slice(1)}: ${listIds("node", ids)}${fewer}${away}.`);
    return chosen;
  }

  private isInside(node: number, box: Box): boolean {
    return AXES.every((axis) => {
      const [range, value] = [box[axis], this.network[axis][node]];
      return !range || (value >= Math.min(...range) && value <= Math.max(...range));
    });
  }

  private distance(node: number, [east, north, up]: readonly number[]): number {
    const { x, y, z } = this.network;
    return Math.sqrt(
      (x[node] - east) ** 2 + (y[node] - north) ** 2 + (up === undefined ? 0 : (z[node] - up) ** 2),
    );
  }
}

/** Whether `name` starts with the first piece, ends with the last, and has the rest in order between them. */
function fitsPieces(name: string, pieces: readonly string[]): boolean {
  if (!name.startsWith(pieces[0])) return false;
  let at = pieces[0].length;
  for (let k = 1; k < pieces.length - 1; k++) {
    const found = name.indexOf(pieces[k], at);
    if (found < 0) return false;
    at = found + pieces[k].length;
  }
  return name.slice(at).endsWith(pieces[pieces.length - 1]);
}
