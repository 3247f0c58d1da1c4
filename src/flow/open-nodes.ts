import { allRows } from "../network/network.js";

/**
 * The nodes at which water may cross the boundary of the network. Work on boundaries goes over these
 * alone. A node stays open once it is: one with nothing on it adds exact zeros to every sum.
 */
export class OpenNodes {
  private readonly isOpen: Uint8Array;
  private sorted: Int32Array | undefined;

  constructor(nodeCount: number) {
    this.isOpen = new Uint8Array(nodeCount);
  }

  /** In ascending order. */
  get nodes(): Int32Array {
    this.sorted ??= allRows(this.isOpen.length).filter((node) => this.isOpen[node]);
    return this.sorted;
  }

  add(node: number): void {
    if (!this.isOpen[node]) this.sorted = undefined;
    this.isOpen[node] = 1;
  }

  /** Adds the nodes at which `values` is not `unset`, which may be NaN. */
  addWhereSet(values: Float64Array, unset = 0): void {
    const isUnsetNaN = Number.isNaN(unset);
    for (let node = 0; node < values.length; node++) {
      if (isUnsetNaN ? !Number.isNaN(values[node]) : values[node] !== unset) this.add(node);
    }
  }
}
