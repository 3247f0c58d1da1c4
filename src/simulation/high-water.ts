import type { Domain } from "../flow/domain.js";
import type { Boundary, Model } from "../model/model.js";
import { floorAt, sillFrom } from "../network/fittings.js";
import type { Numbering } from "../network/renumber.js";
import { farNode } from "../network/topology.js";

/** Water this far (m) above every roof and every given level would have found a way out that the model lacks. */
const FAR_ABOVE = 30;

/** The furthest that water has stood above the cave, where that is more than `FAR_ABOVE`. */
export interface Overflow {
  readonly node: string;
  /** s */
  readonly time: number;
  /** Of the water, and of the highest roof, m. */
  readonly head: number;
  readonly roof: number;
  /** No way out at all, or none but against a valve; outlets that pass too little; or friction on the way. */
  readonly cause: "sealed" | "valve" | "outlets" | "passages";
  /** The one that lost most of that head. */
  readonly conduit: string;
}

/** Watches for water far above all that the model gives: roofs, held levels, matrix heads, springs and initial heads. */
export class HighWater {
  private readonly domain: Domain;
  private readonly numbering: Numbering;
  /** m */
  private readonly roof: number;
  /**
   * `given` is the highest given level so far, and `rise` that of the worst water, both in m above the roof.
   * `excess` and `atExit` are that water's and the lowest exit's height above `given` then. Places are rows.
   */
  private readonly worst: Record<
    "given" | "rise" | "excess" | "atExit" | "node" | "conduit" | "time",
    number
  >;
  /** The highest level in the model's own file, m. */
  private readonly stated: number;

  constructor(model: Model, domain: Domain, numbering: Numbering) {
    const { boundaries, initial } = model;
    this.domain = domain;
    this.numbering = numbering;
    this.roof = highestRoof(domain);
    this.stated = Math.max(
      highest(initial.head),
      boundaries.reduce((level, each) => Math.max(level, statedLevel(each)), -Infinity),
    );
    const none = { given: 0, rise: 0, excess: 0, atExit: 0, node: 0, conduit: 0, time: 0 };
    this.worst = domain.store.optionalRecord("high_water", none);
  }

  /** Takes a head (m) that the caller has set as given. */
  allow(head: number): void {
    this.worst.given = Math.max(this.worst.given, head - this.roof);
  }

  /** Takes in the present heads, under the present forcing. */
  update(time: number): void {
    const { forcing, state } = this.domain;
    const { nodes } = forcing.open;
    const { worst } = this;
    let level = this.stated;
    for (let k = 0; k < nodes.length; k++) {
      const node = nodes[k];
      if (forcing.isHeld[node] && forcing.heldHead[node] > level) level = forcing.heldHead[node];
      if (forcing.conductance[node] > 0 && forcing.matrixHead[node] > level) level = forcing.matrixHead[node];
    }
    this.allow(level);
    const head = highest(state.head);
    const given = this.roof + worst.given;
    if (!(head - given > Math.max(FAR_ABOVE, worst.excess))) return;
    worst.rise = head - this.roof;
    worst.excess = head - given;
    worst.time = time;
    worst.node = this.numbering.node.indexOf(state.head.indexOf(head));
    worst.conduit = this.numbering.conduit.indexOf(this.greatestDropAbove(given));
    worst.atExit = worst.excess;
    for (let k = 0; k < nodes.length; k++)
      if (this.isExit(nodes[k])) worst.atExit = Math.min(worst.atExit, state.head[nodes[k]] - given);
  }

  overflow(): Overflow | undefined {
    const { worst, roof, numbering } = this;
    const { nodeIds, conduitIds } = this.domain.network;
    if (worst.excess === 0) return undefined;
    const node = numbering.node[worst.node];
    const conduit = conduitIds[numbering.conduit[worst.conduit]];
    return {
      node: nodeIds[node],
      time: worst.time,
      head: roof + worst.rise,
      roof,
      cause: this.cause(node),
      conduit,
    };
  }

  private cause(node: number): Overflow["cause"] {
    if (!this.reachesExit(node, true)) return this.reachesExit(node, false) ? "valve" : "sealed";
    return this.worst.atExit > 0.5 * this.worst.excess ? "outlets" : "passages";
  }

  private isExit(node: number): boolean {
    const { forcing, outlets } = this.domain;
    return forcing.isHeld[node] > 0 || forcing.conductance[node] > 0 || outlets.countAt.has(node);
  }

  private reachesExit(start: number, heedsValves: boolean): boolean {
    const { network, nodeEnds } = this.domain;
    const reached = new Set([start]);
    for (const node of reached) {
      if (this.isExit(node)) return true;
      for (const end of nodeEnds.ends.subarray(nodeEnds.start[node], nodeEnds.start[node + 1]))
        if (!heedsValves || sillFrom(network, end) < Infinity) reached.add(farNode(network, end));
    }
    return false;
  }

  /** Of the conduits that flow, the one along which the head falls most, counting only what is above `level` (m). */
  private greatestDropAbove(level: number): number {
    const { from, to } = this.domain.network;
    const { head, discharge } = this.domain.state;
    let steepest = 0;
    let greatest = 0;
    for (let conduit = 0; conduit < from.length; conduit++) {
      const drop = Math.abs(Math.max(head[from[conduit]], level) - Math.max(head[to[conduit]], level));
      if (drop <= greatest || discharge[conduit] === 0) continue;
      steepest = conduit;
      greatest = drop;
    }
    return steepest;
  }
}

function highest(values: Float64Array): number {
  let greatest = -Infinity;
  for (let k = 0; k < values.length; k++) if (values[k] > greatest) greatest = values[k];
  return greatest;
}

/** An open channel counts with its floor, and a chamber with the last row of its table, m. */
function highestRoof({ network, sections, chambers }: Domain): number {
  let roof = highest(network.z);
  for (let end = 0; end < 2 * network.from.length; end++) {
    const height = sections.height[end >> 1];
    roof = Math.max(roof, floorAt(network, end) + (Number.isFinite(height) ? height : 0));
  }
  for (const [node, { heights }] of chambers.walls)
    roof = Math.max(roof, network.z[node] + heights[heights.length - 1]);
  return roof;
}

/** The level of a spring, or the last head of its rating, m. */
function statedLevel(boundary: Boundary): number {
  if (boundary.action !== "outlet" || boundary.law.kind === "outfall") return -Infinity;
  const { law } = boundary;
  return law.kind === "rating" ? law.level + highest(law.rises) : (law.level ?? -Infinity);
}
