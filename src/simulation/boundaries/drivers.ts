import type { Domain } from "../../flow/domain.js";
import type { MeanFlows } from "../../flow/scheme.js";
import type * as model from "../../model/model.js";
import type { Numbering } from "../../network/renumber.js";
import type { NodeEnds } from "../../network/topology.js";
import { createChamber } from "../../physics/sections/chamber-walls.js";
import type { Inputs } from "../inputs.js";

/** One boundary of the model file at work. */
export interface BoundaryDriver {
  /** Adds its part of the forcing for a step. An empty step gives the forcing at that instant. */
  force(start: number, end: number): void;
  /** Its flow (m³/s) at each of its nodes over the span last forced, in the direction of its sign. */
  spread(flows: MeanFlows, byNode: Float64Array): void;
}

export interface DriverParts {
  readonly domain: Domain;
  readonly inputs: Inputs;
  readonly numbering: Numbering;
}

/** The boundary with its nodes and conduits in the solver's numbering. */
export function renumberBoundary(given: model.Boundary, numbering: Numbering): model.Boundary {
  const boundary = { ...given, nodes: given.nodes.map((row) => numbering.node[row]) };
  if (boundary.action !== "source") return boundary;
  return { ...boundary, conduits: boundary.conduits.map((row) => numbering.conduit[row]) };
}

export function createDriver(boundary: model.Boundary, parts: DriverParts): BoundaryDriver {
  switch (boundary.action) {
    case "source":
      return sourceDriver(boundary, parts);
    case "level":
      return levelDriver(boundary, parts);
    case "exchange":
      return exchangeDriver(boundary, parts);
    case "outlet":
      return outletDriver(boundary, parts);
    case "store":
      return storageDriver(boundary, parts);
  }
}

function sourceDriver(boundary: model.SourceBoundary, { domain }: DriverParts): BoundaryDriver {
  const { nodes, weights, conduits, breadths, value } = boundary;
  const { supply, demand, lateral } = domain.forcing;
  const { withdrawalShare } = domain.state;
  let rate = 0;
  return {
    force(start, end) {
      rate = value.mean(start, end);
      const side = rate > 0 ? supply : demand;
      for (let k = 0; k < nodes.length; k++) side[nodes[k]] += Math.abs(rate) * weights[k];
      for (let k = 0; k < conduits.length; k++) lateral[conduits[k]] += rate * breadths[k];
    },
    spread(_flows, byNode) {
      for (let k = 0; k < nodes.length; k++)
        byNode[k] = rate * weights[k] * (rate > 0 ? 1 : withdrawalShare[nodes[k]]);
    },
  };
}

function levelDriver(
  { nodes, isDepth, value }: model.LevelBoundary,
  { domain, inputs }: DriverParts,
): BoundaryDriver {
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
        heldDepth[node] = isDepth ? level : Math.max(0, level - z[node]);
        heldHead[node] = isDepth ? z[node] + level : Math.max(level, z[node]);
        heldRise[node] = heldDepth[node] > 0 ? rise : 0;
      }
    },
    spread({ outflow, outlet }, byNode) {
      for (let k = 0; k < nodes.length; k++)
        byNode[k] = Number.isNaN(overriding[nodes[k]]) ? outflow[nodes[k]] - outlet[nodes[k]] : 0;
    },
  };
}

/** Its conductance is not forced here: it is the start value of the `conductance` input. */
function exchangeDriver({ nodes, value }: model.ExchangeBoundary, { domain }: DriverParts): BoundaryDriver {
  const { z } = domain.network;
  const { matrixHead } = domain.forcing;
  return {
    force(_start, end) {
      const head = value.valueUpTo(end);
      for (let k = 0; k < nodes.length; k++) matrixHead[nodes[k]] = Math.max(head, z[nodes[k]]);
    },
    spread({ exchange }, byNode) {
      for (let k = 0; k < nodes.length; k++) byNode[k] = exchange[nodes[k]];
    },
  };
}

/** Outlets at one node share its flow as they do at its present level. The outlets must be measured. */
function outletDriver({ name, nodes }: model.OutletBoundary, { domain }: DriverParts): BoundaryDriver {
  const { flow, flowsOf, countAt } = domain.outlets;
  const own = flowsOf.get(name) as Float64Array;
  const counts = nodes.map((node) => countAt.get(node) ?? 1);
  return {
    force() {},
    spread({ outlet }, byNode) {
      for (let k = 0; k < nodes.length; k++)
        byNode[k] = outlet[nodes[k]] * (flow[nodes[k]] > 0 ? own[k] / flow[nodes[k]] : 1 / counts[k]);
    },
  };
}

/** The sum of the conduit flows into a node, m³/s. */
export function conduitInflow({ start, ends }: NodeEnds, discharge: Float64Array, node: number): number {
  let inflow = 0;
  for (let k = start[node]; k < start[node + 1]; k++)
    inflow += ends[k] & 1 ? discharge[ends[k] >> 1] : -discharge[ends[k] >> 1];
  return inflow;
}

/** Its flow is that into the chamber, which stays in the network. */
function storageDriver(
  { nodes, area, walls }: model.StorageBoundary,
  { domain }: DriverParts,
): BoundaryDriver {
  const { state, forcing, storage, nodeEnds } = domain;
  const chamber = createChamber(walls ?? { heights: [0], areas: [area] });
  const depthBefore = new Float64Array(nodes.length);
  let duration = 0;
  return {
    force(start, end) {
      duration = end - start;
      for (let k = 0; k < nodes.length; k++) depthBefore[k] = state.depth[nodes[k]];
    },
    spread({ discharge, exchange, outflow }, byNode) {
      for (let k = 0; k < nodes.length; k++) {
        const node = nodes[k];
        if (duration > 0) {
          chamber.measure(depthBefore[k]);
          const volumeBefore = chamber.volume;
          chamber.measure(state.depth[node]);
          byNode[k] = (chamber.volume - volumeBefore) / duration;
          continue;
        }
        let gain = forcing.supply[node] - state.withdrawalShare[node] * forcing.demand[node];
        gain += exchange[node] - outflow[node];
        gain += conduitInflow(nodeEnds, discharge, node);
        storage.measureNode(node, state.depth);
        chamber.measure(state.depth[node]);
        byNode[k] = (chamber.area * gain) / storage.nodeSurface;
      }
    },
  };
}
