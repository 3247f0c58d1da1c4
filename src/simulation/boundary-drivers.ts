import type { Boundary, ExchangeBoundary, HeldBoundary, SourceBoundary } from "../model/model.js";
import type { Numbering } from "../network/renumber.js";
import type { Domain } from "../solver/domain.js";
import type { MeanFlows } from "../solver/scheme.js";
import type { Inputs } from "./inputs.js";

/** One boundary of the model file at work. */
export interface BoundaryDriver {
  /** Adds its part of the forcing for a step. An empty step gives the forcing at that instant. */
  force(start: number, end: number): void;
  /** Its total flow (m³/s) over the span last forced, positive the way that its type suggests. */
  total(flows: Pick<MeanFlows, "outflow" | "exchange">): number;
}

export interface DriverParts {
  readonly domain: Domain;
  readonly inputs: Inputs;
  readonly numbering: Numbering;
}

export function createDriver(given: Boundary, parts: DriverParts): BoundaryDriver {
  const boundary = { ...given, nodes: given.nodes.map((row) => parts.numbering.node[row]) };
  switch (boundary.action) {
    case "source":
      return sourceDriver(boundary, parts);
    case "hold":
      return holdDriver(boundary, parts);
    case "exchange":
      return exchangeDriver(boundary, parts);
  }
}

function sourceDriver(boundary: SourceBoundary, { domain, numbering }: DriverParts): BoundaryDriver {
  const { nodes, weights, value } = boundary;
  const { supply, demand, lateral } = domain.forcing;
  const { withdrawalShare } = domain.state;
  const conduits = boundary.conduits.map((row) => numbering.conduit[row]);
  let rate = 0;
  return {
    force(start, end) {
      rate = value.mean(start, end);
      const side = rate > 0 ? supply : demand;
      for (let k = 0; k < nodes.length; k++) side[nodes[k]] += Math.abs(rate) * weights[k];
      for (let k = 0; k < conduits.length; k++) lateral[conduits[k]] += rate;
    },
    total() {
      let weight = 0;
      for (let k = 0; k < nodes.length; k++)
        weight += weights[k] * (rate > 0 ? 1 : withdrawalShare[nodes[k]]);
      return rate * weight;
    },
  };
}

function holdDriver({ nodes, type, value }: HeldBoundary, { domain, inputs }: DriverParts): BoundaryDriver {
  const { z } = domain.network;
  const { isHeld, heldDepth, heldHead, heldRise } = domain.forcing;
  const overriding = inputs.applied.fixed_head;
  return {
    force(_start, end) {
      const level = value.valueUpTo(end);
      const rise = value.slopeUpTo(end);
      for (let k = 0; k < nodes.length; k++) {
        const node = nodes[k];
        isHeld[node] = 1;
        heldDepth[node] = type === "depth" ? level : Math.max(0, level - z[node]);
        heldHead[node] = type === "depth" ? z[node] + level : Math.max(level, z[node]);
        heldRise[node] = heldDepth[node] > 0 ? rise : 0;
      }
    },
    total({ outflow }) {
      let total = 0;
      for (let k = 0; k < nodes.length; k++)
        if (Number.isNaN(overriding[nodes[k]])) total += outflow[nodes[k]];
      return total;
    },
  };
}

/** Its conductance is not forced here: it is the start value of the `conductance` input. */
function exchangeDriver({ nodes, value }: ExchangeBoundary, { domain }: DriverParts): BoundaryDriver {
  const { z } = domain.network;
  const { matrixHead } = domain.forcing;
  return {
    force(_start, end) {
      const head = value.valueUpTo(end);
      for (let k = 0; k < nodes.length; k++) matrixHead[nodes[k]] = Math.max(head, z[nodes[k]]);
    },
    total({ exchange }) {
      let total = 0;
      for (let k = 0; k < nodes.length; k++) total += exchange[nodes[k]];
      return total;
    },
  };
}
