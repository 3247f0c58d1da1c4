import type { Series } from "../../model/series.js";
import { soluteNames } from "../../model/solute-variables.js";
import type { Solute } from "../../model/solutes.js";
import type { Surroundings } from "../surroundings.js";
import type { SoluteState } from "./solute-state.js";

/** A node with less water than this (m³ per metre of its conduits) dissolves nothing. */
const FILM = 1e-6;

/** All that brings a solute in: boundaries, injections and the caller's inputs. It books what they bring. */
export class Sources {
  private readonly solute: Solute;
  private readonly state: SoluteState;
  private readonly around: Surroundings;
  /** Of each boundary. */
  private readonly series: readonly (Series | undefined)[];
  private readonly inRecharge: Float64Array;
  private readonly inMatrix: Float64Array;
  /** The part of the load that holds for a whole step of the flow, kg/s. */
  private readonly steady: Float64Array;

  constructor(solute: Solute, state: SoluteState, around: Surroundings) {
    const names = soluteNames(solute.name);
    this.solute = solute;
    this.state = state;
    this.around = around;
    this.series = around.carrier.boundaries.map(({ name }) => solute.concentrations.get(name));
    this.inRecharge = around.inputs[names.recharge];
    this.inMatrix = around.inputs[names.matrix];
    this.steady = new Float64Array(state.volume.length);
  }

  /** Begins a step of the flow. */
  open(start: number, end: number): void {
    this.takeInputs(end - start);
    this.inject(start, end);
    for (let index = 0; index < this.series.length; index++) this.bookBoundary(index, start, end);
  }

  /** The mean rate (kg/s) at which it enters each node over a part of that step. */
  fillLoad(load: Float64Array, start: number, end: number): void {
    const { inMatrix, series } = this;
    const { boundaries, throughBoundary } = this.around.carrier;
    load.set(this.steady);
    for (let index = 0; index < series.length; index++) {
      const given = series[index]?.mean(start, end);
      if (!given) continue;
      const { nodes, kind } = boundaries[index];
      const through = throughBoundary[index];
      for (let k = 0; k < nodes.length; k++) {
        if (through[k] > 0 && !(kind === "exchange" && inMatrix[nodes[k]] >= 0))
          load[nodes[k]] += through[k] * given;
      }
    }
  }

  /** The concentration of the water that a boundary brings to a node at an instant, kg/m³. */
  concentrationAt(index: number, node: number, time: number): number {
    const isSet = this.around.carrier.boundaries[index].kind === "exchange" && this.inMatrix[node] >= 0;
    return isSet ? this.inMatrix[node] : (this.series[index]?.valueUpTo(time) ?? 0);
  }

  private takeInputs(duration: number): void {
    const { steady, inRecharge, inMatrix } = this;
    const { recharge, exchange } = this.around.carrier;
    const { exchangeMass, totals } = this.state;
    for (let node = 0; node < steady.length; node++) {
      let rate = recharge[node] * inRecharge[node];
      if (inMatrix[node] > 0 && exchange[node] > 0) {
        rate += exchange[node] * inMatrix[node];
        exchangeMass[node] += duration * exchange[node] * inMatrix[node];
      }
      steady[node] = rate;
      if (rate > 0) totals.inflow += duration * rate;
    }
  }

  private bookBoundary(index: number, start: number, end: number): void {
    const { inMatrix } = this;
    const { totals, passed, exchangeMass, outflowMass } = this.state;
    const { nodes, kind } = this.around.carrier.boundaries[index];
    const through = this.around.carrier.throughBoundary[index];
    const given = this.series[index]?.mean(start, end) ?? 0;
    for (let k = 0; k < nodes.length; k++) {
      if (!(through[k] > 0)) continue;
      const node = nodes[k];
      const isSet = kind === "exchange" && inMatrix[node] >= 0;
      const mass = (end - start) * through[k] * (isSet ? inMatrix[node] : given);
      passed[index].entered += mass;
      if (isSet) continue;
      totals.inflow += mass;
      if (kind === "exchange") exchangeMass[node] += mass;
      else if (kind === "outlet") outflowMass[node] -= mass;
    }
  }

  private inject(start: number, end: number): void {
    const { undissolved, totals } = this.state;
    const { node: nodeOfRow } = this.around.numbering;
    for (const injection of this.solute.injections) {
      if (injection.start >= end) continue;
      const isInstant = injection.end === injection.start;
      const overlap = Math.max(0, Math.min(end, injection.end) - Math.max(start, injection.start));
      const share = isInstant
        ? Number(injection.start >= start)
        : overlap / (injection.end - injection.start);
      const mass = share * injection.mass;
      totals.injected += mass * injection.nodes.length;
      totals.inflow += mass * injection.nodes.length;
      for (const row of injection.nodes) {
        undissolved[nodeOfRow[row]] += mass;
        this.dissolve(nodeOfRow[row], end - start, isInstant);
      }
    }
  }

  /** Into the flowing water: at once or over the step, as far as there is water for either. */
  private dissolve(node: number, duration: number, atOnce: boolean): void {
    const { volume, concentration, undissolved } = this.state;
    const { inflow, outflow } = this.around.carrier;
    const least = FILM * this.around.reach[node];
    if (atOnce && volume[node] > least) {
      concentration[node] += undissolved[node] / ((1 - this.solute.immobileFraction) * volume[node]);
    } else if (duration * inflow[node] > least || volume[node] - duration * outflow[node] > least) {
      this.steady[node] += undissolved[node] / duration;
    } else {
      return;
    }
    undissolved[node] = 0;
  }
}
