import type { Domain } from "../flow/domain.js";

const MOST_LISTED = 5;

export interface BusyNode {
  node: string;
  /** How many steps it held back. */
  steps: number;
}

/** Counts the steps that each node has held back. */
export class BusyNodes {
  private readonly domain: Domain;
  private readonly steps: Float64Array;

  constructor(domain: Domain) {
    this.domain = domain;
    this.steps = domain.store.array("steps_held_back", "node", 0);
  }

  count(node: number): void {
    this.steps[node]++;
  }

  /** The busiest first. Ties go by id, so that the order of the rows does not matter. */
  busiest(): BusyNode[] {
    const { nodeIds } = this.domain.network;
    const busy: BusyNode[] = [];
    this.steps.forEach((steps, node) => {
      if (steps > 0) busy.push({ node: nodeIds[node], steps });
    });
    return busy.sort((a, b) => b.steps - a.steps || (a.node < b.node ? -1 : 1)).slice(0, MOST_LISTED);
  }
}
