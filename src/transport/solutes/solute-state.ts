import type { StateStore } from "../../flow/state-store.js";
import { soluteNames } from "../../model/solute-variables.js";
import type { Solute } from "../../model/solutes.js";
import type { SoluteBoundary } from "../carrier.js";

/** All that changes of one solute. A saved state may lack it, and then leaves `status.started` at 0. */
export function createSoluteState(
  store: StateStore,
  { name }: Solute,
  boundaries: readonly SoluteBoundary[],
) {
  const names = soluteNames(name);
  const array = (key: string): Float64Array => store.array(key, "node", 0);
  const record = <Numbers extends Record<string, number>>(key: string, numbers: Numbers): Numbers =>
    store.optionalRecord(`solute.${name}.${key}`, numbers);
  return {
    /** The water that carries it, moved by the same fluxes as its mass, m³. */
    volume: array(`solute.${name}.water`),
    /** kg/m³ */
    concentration: array(names.concentration),
    immobile: array(names.immobile),
    /** Injected where there is no water to dissolve it yet, kg. */
    undissolved: array(`solute.${name}.undissolved`),
    /** Net since the start, kg. */
    outflowMass: array(names.outflowMass),
    exchangeMass: array(names.exchangeMass),
    /** `step` (s) is the one to try next, and `immobileFraction` the one that the arrays go with. */
    status: record("status", { started: 0, step: 0, immobileFraction: 0 }),
    /** kg. `inflow` and `outflow` include what was injected, added and removed. */
    totals: record("totals", {
      initial: 0,
      inflow: 0,
      outflow: 0,
      decayed: 0,
      injected: 0,
      added: 0,
      removed: 0,
    }),
    /** Through each boundary, kg. */
    passed: boundaries.map((boundary) => record(`boundary.${boundary.name}`, { entered: 0, left: 0 })),
  };
}

export type SoluteState = Readonly<ReturnType<typeof createSoluteState>>;
