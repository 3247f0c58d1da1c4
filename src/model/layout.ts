import type { Graph, Nodes } from "../network/network.js";
import type { Table } from "./table.js";

/** Nodes and their connections, before the conduits have properties. */
export interface Layout extends Graph, Nodes {
  readonly conduitIds: readonly string[];
  /** Holds the properties that conduits give themselves. */
  readonly conduitTable: Table;
}
