import type { Series } from "./series.js";

/** kg/m³. Far above anything that dissolves, so that other units can stand in, and far below an overflow. */
export const GREATEST_CONCENTRATION = 1e30;

/** A dissolved substance, with all the ways in which the model file brings it in. */
export interface Solute {
  readonly name: string;
  /** m */
  readonly dispersivity: number;
  /** m²/s */
  readonly diffusion: number;
  /** 1/s */
  readonly decay: number;
  /** kg/m³ */
  readonly initial: number;
  /** The share of the water that does not flow; 0 without an immobile zone. */
  readonly immobileFraction: number;
  /** Between the zones, per volume of all the water, 1/s. */
  readonly exchangeRate: number;
  /** In the water that enters by each boundary, by the boundary's name, kg/m³. */
  readonly concentrations: ReadonlyMap<string, Series>;
  readonly injections: readonly Injection[];
}

export interface Injection {
  readonly name: string;
  readonly nodes: Int32Array;
  /** At each node, kg. */
  readonly mass: number;
  /** s. Both are the same for an injection at one instant. */
  readonly start: number;
  readonly end: number;
  /** How many particles are released with the mass, over all the nodes. */
  readonly particles: number;
  readonly seed: number;
}

/** The times at which what enters of any solute jumps or turns. */
export function soluteBreakpoints(solutes: readonly Solute[]): number[] {
  return solutes.flatMap(({ concentrations, injections }) => [
    ...[...concentrations.values()].flatMap((series) => [...series.breakpoints()]),
    ...injections.flatMap(({ start, end }) => [start, end]),
  ]);
}
