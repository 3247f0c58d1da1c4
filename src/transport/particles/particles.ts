import { createHash } from "node:crypto";
import { Random } from "../../base/random.js";
import type { Injection } from "../../model/solutes.js";
import { invert } from "../../network/renumber.js";
import type { Plume } from "../solutes/plume.js";
import type { Surroundings } from "../surroundings.js";
import { Walk } from "./walk.js";

/** What has become of one injection's particles so far. */
export interface ParticleArrivals {
  injection: string;
  solute: string;
  released: number;
  /** Still in the network. */
  remaining: number;
  decayed: number;
  /** Each way out that a particle has taken, in the order of the model file. */
  exits: ParticleExit[];
}

export interface ParticleExit {
  /** Null for water taken out by the caller's inputs. */
  boundary: string | null;
  count: number;
  /** Of the particles released. */
  share: number;
  /** From release to exit, in rising order, s. */
  travel_times: number[];
  /** The id of the node at which each of those left. */
  nodes: string[];
}

/** A saved state holds these numbers. */
const FATE = { unreleased: 0, flowing: 1, immobile: 2, left: 3, decayed: 4 };
/** A particle's numbers in a saved state. Nodes and conduits are rows of the user's tables, or −1. */
const FIELD = { fate: 0, node: 1, conduit: 2, cameFrom: 3, ahead: 4, factor: 5, travelTime: 6, exit: 7 };
const FIELD_COUNT = Object.keys(FIELD).length;

/** The particles of one injection, released evenly over its span and in turn at its nodes. */
export class Particles {
  private readonly injection: Injection;
  private readonly solute: string;
  private readonly around: Surroundings;
  private readonly walk: Walk;
  private readonly table: Float64Array;
  /** Each step of the flow draws its own random numbers, so this is all of their state. */
  private readonly steps: { count: number };
  private readonly rowOf: { node: Int32Array; conduit: Int32Array };
  /** Stand for the boundaries in a saved state, whatever their order. */
  private readonly exitCodes: readonly number[];
  private readonly seed: number;

  constructor(injection: Injection, { solute, state }: Plume, around: Surroundings) {
    const { numbering, carrier, domain } = around;
    this.injection = injection;
    this.solute = solute.name;
    this.around = around;
    this.walk = new Walk(solute, state.volume, around);
    this.table = domain.store.list(`particles.${injection.name}`, FIELD_COUNT * injection.particles);
    this.steps = domain.store.optionalRecord(`particles.${injection.name}`, { count: 0 });
    this.rowOf = { node: invert(numbering.node), conduit: invert(numbering.conduit) };
    this.exitCodes = carrier.boundaries.map(({ name }) => codeOf(name));
    this.seed = codeOf(`${injection.seed} ${injection.name}`) % 2 ** 32;
  }

  advance(start: number, end: number): void {
    const { injection, table, walk } = this;
    const { node: nodeOfRow } = this.around.numbering;
    if (injection.start >= end) return;
    const random = new Random(this.seed + this.steps.count++);
    const interval = (injection.end - injection.start) / injection.particles;
    walk.begin(start, end, random);
    for (let particle = 0; particle < injection.particles; particle++) {
      const at = FIELD_COUNT * particle;
      const fate = table[at + FIELD.fate];
      const releaseTime = injection.start + (particle + 0.5) * interval;
      if (fate === FATE.flowing || fate === FATE.immobile) this.pickUp(at, start);
      else if (fate === FATE.unreleased && releaseTime >= start && releaseTime < end)
        walk.release(nodeOfRow[injection.nodes[particle % injection.nodes.length]], releaseTime);
      else continue;
      const outcome = walk.proceed();
      this.putDown(
        at,
        outcome === "inside" ? (walk.isImmobile ? FATE.immobile : FATE.flowing) : FATE[outcome],
      );
      table[at + FIELD.travelTime] = walk.time - releaseTime;
      if (outcome === "left") table[at + FIELD.exit] = this.chooseExit(random);
    }
  }

  arrivals(): ParticleArrivals {
    const { table, exitCodes } = this;
    const { carrier, domain, numbering } = this.around;
    const all = Array.from({ length: this.injection.particles }, (_, particle) => FIELD_COUNT * particle);
    const having = (fate: number): number[] => all.filter((at) => table[at + FIELD.fate] === fate);
    const released = all.length - having(FATE.unreleased).length;
    const left = having(FATE.left).sort((a, b) => table[a + FIELD.travelTime] - table[b + FIELD.travelTime]);
    const decayed = having(FATE.decayed).length;
    const exits = [...carrier.boundaries.map(({ name }) => name), null].map(
      (boundary): ParticleExit => ({ boundary, count: 0, share: 0, travel_times: [], nodes: [] }),
    );
    for (const at of left) {
      const exit = exits[exitCodes.indexOf(table[at + FIELD.exit])] ?? exits[exitCodes.length];
      exit.share = ++exit.count / released;
      exit.travel_times.push(table[at + FIELD.travelTime]);
      exit.nodes.push(domain.network.nodeIds[numbering.node[table[at + FIELD.node]]]);
    }
    return {
      injection: this.injection.name,
      solute: this.solute,
      released,
      remaining: released - left.length - decayed,
      decayed,
      exits: exits.filter(({ count }) => count > 0),
    };
  }

  private pickUp(at: number, time: number): void {
    const { table, walk } = this;
    const { node, conduit } = this.around.numbering;
    const cameByConduit = table[at + FIELD.conduit] >= 0;
    walk.time = time;
    walk.isImmobile = table[at + FIELD.fate] === FATE.immobile;
    walk.node = node[table[at + FIELD.node]];
    walk.conduit = cameByConduit ? conduit[table[at + FIELD.conduit]] : -1;
    walk.cameFrom = cameByConduit ? node[table[at + FIELD.cameFrom]] : -1;
    walk.ahead = table[at + FIELD.ahead];
    walk.factor = table[at + FIELD.factor];
  }

  private putDown(at: number, fate: number): void {
    const { table, walk, rowOf } = this;
    table[at + FIELD.fate] = fate;
    table[at + FIELD.node] = rowOf.node[walk.node];
    table[at + FIELD.conduit] = walk.conduit < 0 ? -1 : rowOf.conduit[walk.conduit];
    table[at + FIELD.cameFrom] = walk.conduit < 0 ? -1 : rowOf.node[walk.cameFrom];
    table[at + FIELD.ahead] = walk.ahead;
    table[at + FIELD.factor] = walk.factor;
  }

  /** The code of one of the boundaries at the walk's node, by their shares of its water; 0 for the caller's. */
  private chooseExit(random: Random): number {
    const { boundaries, throughBoundary, leaving } = this.around.carrier;
    const { node } = this.walk;
    let draw = random.between(0, leaving[node]);
    for (let index = 0; index < boundaries.length; index++) {
      const k = boundaries[index].nodes.indexOf(node);
      if (k >= 0) draw += Math.min(0, throughBoundary[index][k]);
      if (draw < 0) return this.exitCodes[index];
    }
    return 0;
  }
}

function codeOf(text: string): number {
  return 1 + createHash("sha256").update(text).digest().readUIntBE(0, 6);
}
