import type { MeanFlows } from "../flow/scheme.js";
import { findPattern } from "../flow/sparse/pattern.js";
import { soluteNames } from "../model/solute-variables.js";
import type { Solute } from "../model/solutes.js";
import { invert } from "../network/renumber.js";
import { nodeReach } from "../network/topology.js";
import { Carrier, inflowAt, type SoluteBoundary } from "./carrier.js";
import { loadKernel } from "./load-kernel.js";
import { type ParticleArrivals, Particles } from "./particles/particles.js";
import type { SoluteBalance } from "./solutes/accounts.js";
import { AdvectionDispersion } from "./solutes/advection-dispersion.js";
import { OutflowLimiter } from "./solutes/outflow-limiter.js";
import { Pace } from "./solutes/pace.js";
import { Plume } from "./solutes/plume.js";
import type { Surroundings } from "./surroundings.js";

/** A solute's passage through a boundary, signed as the boundary's water is. */
export interface SoluteFlow {
  solute: string;
  boundary: string;
  type: SoluteBoundary["type"];
  /** The mean of the water now passing, weighted by its flow, kg/m³. */
  concentration: number;
  /** At the current time, kg/s. */
  rate: number;
  /** Net since the start, kg. */
  mass: number;
}

export interface TransportParts
  extends Pick<Surroundings, "domain" | "numbering" | "inputs" | "storageArea"> {
  readonly boundaries: readonly SoluteBoundary[];
  /** Measures the boundaries at the current instant, and returns its time, s. */
  measureFlows(): number;
}

/** A node without conduits counts as this long, m. */
const LONE_NODE_REACH = 1;

/** The solutes and particles of a model, carried on its flow. They do not act on the flow. */
export class Transport {
  private readonly parts: TransportParts;
  private readonly carrier: Carrier;
  private readonly limiter: OutflowLimiter;
  private readonly plumes: readonly Plume[];
  private readonly swarms: readonly Particles[];

  constructor(solutes: readonly Solute[], parts: TransportParts) {
    const { network } = parts.domain;
    const reach = nodeReach(network).map((length) => length || LONE_NODE_REACH);
    const pattern = findPattern(network);
    const kernel = loadKernel(network, { reach, storageArea: parts.storageArea }, pattern);
    const carrier = new Carrier(parts.domain, parts.boundaries, kernel);
    const scheme = new AdvectionDispersion(kernel, pattern);
    const around = { ...parts, reach, carrier, scheme, pace: new Pace(kernel, reach) };
    this.parts = parts;
    this.carrier = carrier;
    this.limiter = new OutflowLimiter(carrier, parts.domain.nodeEnds);
    this.plumes = solutes.map((solute) => new Plume(solute, around));
    this.swarms = this.plumes.flatMap((plume) =>
      plume.solute.injections
        .filter(({ particles }) => particles > 0)
        .map((injection) => new Particles(injection, plume, around)),
    );
  }

  /** Call once the flow has started, and after a state is loaded. */
  resume(): void {
    for (const plume of this.plumes) plume.resume();
  }

  /** Call after each step of the flow, while its forcing is in place. */
  advance(start: number, end: number, flows: MeanFlows): void {
    this.carrier.follow(flows);
    this.limiter.limit(this.plumes[0].state.volume, end - start);
    // Particles start from the volumes that the plumes are about to change.
    for (const swarm of this.swarms) swarm.advance(start, end);
    for (const plume of this.plumes) plume.advance(start, end);
  }

  /** Water (m³ by node) was added or removed from outside. The concentrations stay as they are. */
  adopt(addedVolume: Float64Array): void {
    for (const { accounts, state } of this.plumes) {
      accounts.bookSetting((node) => {
        state.volume[node] = Math.max(0, state.volume[node] + addedVolume[node]);
      });
    }
  }

  /** Sets the variable with this short name, from sound values in the rows of the user's table. */
  setConcentrations(name: string, rows: Float64Array): void {
    const rowOf = invert(this.parts.numbering.node);
    for (const { solute, state, accounts } of this.plumes) {
      const names = soluteNames(solute.name);
      if (name !== names.concentration && name !== names.immobile) continue;
      const zone = name === names.concentration ? state.concentration : state.immobile;
      accounts.bookSetting((node) => {
        zone[node] = rows[rowOf[node]];
      });
    }
  }

  /** By the solute's name. */
  balances(): Record<string, SoluteBalance> {
    return Object.fromEntries(this.plumes.map(({ solute, accounts }) => [solute.name, accounts.balance()]));
  }

  /** For each solute, each boundary that carries water, both in the order of the model file. */
  flows(): SoluteFlow[] {
    const now = this.parts.measureFlows();
    return this.plumes.flatMap((plume) =>
      this.parts.boundaries.map((boundary, index) => measureBoundary(plume, boundary, index, now)),
    );
  }

  /** For each injection that releases particles. */
  particles(): ParticleArrivals[] {
    return this.swarms.map((swarm) => swarm.arrivals());
  }
}

/** Gives a boundary without flow the plain mean of its nodes, m³/s. */
const LEAST_WEIGHT = 1e-100;

function measureBoundary(plume: Plume, boundary: SoluteBoundary, index: number, now: number): SoluteFlow {
  const { nodes, kind, name, type } = boundary;
  const { entered, left } = plume.state.passed[index];
  let gain = 0;
  let weighted = 0;
  let weight = 0;
  for (let k = 0; k < nodes.length; k++) {
    const inflow = inflowAt(boundary, k);
    const concentration =
      inflow > 0 || (inflow === 0 && kind === "source")
        ? plume.sources.concentrationAt(index, nodes[k], now)
        : plume.state.concentration[nodes[k]];
    gain += inflow * concentration;
    weighted += (Math.abs(inflow) + LEAST_WEIGHT) * concentration;
    weight += Math.abs(inflow) + LEAST_WEIGHT;
  }
  return {
    solute: plume.solute.name,
    boundary: name,
    type,
    concentration: weighted / weight,
    rate: kind === "outlet" ? 0 - gain : gain,
    mass: kind === "outlet" ? left - entered : entered - left,
  };
}
