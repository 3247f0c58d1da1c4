import { isStructure, offsetAt } from "../network/fittings.js";
import type { Chambers } from "./chambers.js";
import type { Hydraulics } from "./domain.js";
import type { Memory } from "./state-store.js";

/** A node with nothing at its floor to hold water is a standpipe of this plan area, m². */
const STANDPIPE_AREA = 0.01;

/** The water that each node holds at a depth. Each scheme has its own way to share out the conduits. */
export abstract class Storage {
  /** m³, at the depths last measured. */
  readonly volume: Float64Array;
  /** Depth at which the water covers all of a node's conduits, m; Infinity if any is open. */
  readonly crown: Float64Array;
  /** Plan area that a node has at every depth, m². */
  readonly planArea: Float64Array;
  /** Of the node last measured: its volume (m³), and the derivative of that by depth (m²). */
  nodeVolume = Number.NaN;
  nodeSurface = Number.NaN;

  constructor({ network, nodeEnds, sections }: Hydraulics, chambers: Chambers, memory: Memory) {
    const { start, ends } = nodeEnds;
    this.crown = new Float64Array(network.nodeCount);
    this.planArea = chambers.area.slice();
    this.volume = memory.doubles(network.nodeCount);
    for (let node = 0; node < network.nodeCount; node++) {
      let holdsWater = chambers.walls.get(node)?.areas.every((area) => area > 0) ?? false;
      for (let k = start[node]; k < start[node + 1]; k++) {
        const offset = offsetAt(network, ends[k]);
        if (isStructure(network, ends[k] >> 1)) continue;
        this.crown[node] = Math.max(this.crown[node], offset + sections.height[ends[k] >> 1]);
        holdsWater ||= offset === 0;
      }
      this.crown[node] ||= Infinity;
      if (!holdsWater) this.planArea[node] ||= STANDPIPE_AREA;
    }
  }

  /** Sets `volume`, from the depths of the flow state. */
  abstract measure(depth: Float64Array): void;

  /** Sets `nodeVolume` and `nodeSurface`, at the node's entry of `depths`. */
  abstract measureNode(node: number, depths: Float64Array): void;
}
