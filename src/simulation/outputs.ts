import type { Domain } from "../flow/domain.js";
import type { Scheme } from "../flow/scheme.js";
import type { OutputName } from "../model/variables.js";
import { invert, type Numbering, toGivenRows } from "../network/renumber.js";
import { Regimes } from "./diagnostics.js";

/** These are 0 except at open nodes. */
export const AT_BOUNDARIES: readonly OutputName[] = [
  "outflow",
  "outflow_volume",
  "exchange",
  "exchange_volume",
  "unmet_withdrawal_volume",
];

/** Reads a simulation's outputs into the rows of the user's tables. */
export class Outputs {
  readonly regimes: Regimes;
  private readonly domain: Domain;
  private readonly numbering: Numbering;
  private rowOfNode: Int32Array | undefined;

  constructor(domain: Domain, scheme: Scheme, numbering: Numbering) {
    this.domain = domain;
    this.numbering = numbering;
    this.regimes = new Regimes(domain, scheme);
  }

  read(name: OutputName, rows: Float64Array): Float64Array {
    const { store, storage, state } = this.domain;
    if (name === "reynolds" || name === "froude" || name === "pressurized")
      return toGivenRows(this.numbering, { location: "conduit", values: this.regimes.measure(name) }, rows);
    const stored = store.arrays.get(name);
    if (stored && AT_BOUNDARIES.includes(name)) return this.readOpenNodes(stored.values, rows);
    if (!stored) storage.measure(state.depth);
    return toGivenRows(this.numbering, stored ?? { location: "node", values: storage.volume }, rows);
  }

  private readOpenNodes(values: Float64Array, rows: Float64Array): Float64Array {
    this.rowOfNode ??= invert(this.numbering.node);
    const { rowOfNode } = this;
    const { nodes } = this.domain.forcing.open;
    rows.fill(0);
    // Adding 0 turns −0 into 0.
    for (let k = 0; k < nodes.length; k++) rows[rowOfNode[nodes[k]]] = values[nodes[k]] + 0;
    return rows;
  }
}
