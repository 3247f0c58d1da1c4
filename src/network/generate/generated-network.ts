import type { Graph, Nodes } from "../network.js";

/** A generated network, before its conduits have properties. */
export interface GeneratedNetwork extends Graph, Nodes {
  /** m, where the generator chooses them. */
  readonly diameter?: Float64Array;
}
