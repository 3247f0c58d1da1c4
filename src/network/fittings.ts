import { PASSAGE } from "../physics/structures.js";
import type { Graph, Nodes } from "./network.js";

const COLUMNS = ["loss", "fromOffset", "toOffset", "law", "coefficient", "onlyWay"] as const;

/**
 * What some conduits have besides their section, by conduit. All are 0 for a plain passage.
 *
 * - `loss`: velocity heads.
 * - `fromOffset`, `toOffset`: of its floor over its nodes', m.
 * - `law` and `coefficient`: see src/physics/structures.ts.
 * - `onlyWay`: 1 if it only flows from `from` to `to`, and −1 if only back.
 */
export type Fittings = Readonly<Record<(typeof COLUMNS)[number], Float64Array>>;

export function createFittings(column: (name: keyof Fittings) => Float64Array): Fittings {
  return Object.fromEntries(COLUMNS.map((name) => [name, column(name)])) as Fittings;
}

/** The same fittings, with the conduits turned round for which `isTurned` says so. */
export function turnFittings(given: Fittings, isTurned: (conduit: number) => boolean): Fittings {
  const { fromOffset, toOffset, onlyWay } = given;
  return {
    ...given,
    fromOffset: fromOffset.map((offset, k) => (isTurned(k) ? toOffset[k] : offset)),
    toOffset: toOffset.map((offset, k) => (isTurned(k) ? fromOffset[k] : offset)),
    onlyWay: onlyWay.map((way, k) => (isTurned(k) ? 0 - way : way)),
  };
}

export type Fitted = Graph & Pick<Nodes, "z"> & { readonly properties?: { readonly fittings?: Fittings } };

/** Of a conduit's floor over its node's, m. Its `from` end is 2k, and its `to` end 2k + 1. */
export function offsetAt({ properties }: Fitted, end: number): number {
  return properties?.fittings?.[end & 1 ? "toOffset" : "fromOffset"][end >> 1] ?? 0;
}

/** The level of a conduit's floor at one end, m. */
export function floorAt(network: Fitted, end: number): number {
  return network.z[(end & 1 ? network.to : network.from)[end >> 1]] + offsetAt(network, end);
}

/** The level (m) that water must pass to enter a conduit at this end and come through; Infinity against a valve. */
export function sillFrom(network: Fitted, end: number): number {
  const isBarred = network.properties?.fittings?.onlyWay[end >> 1] === (end & 1 ? 1 : -1);
  return isBarred ? Infinity : Math.max(floorAt(network, end), floorAt(network, end ^ 1));
}

export function isStructure({ properties }: Fitted, conduit: number): boolean {
  return (properties?.fittings?.law[conduit] ?? PASSAGE) !== PASSAGE;
}

/** It is more than a plain passage. */
export function hasFitting({ properties }: Fitted, conduit: number): boolean {
  const fittings = properties?.fittings;
  return fittings !== undefined && COLUMNS.some((name) => fittings[name][conduit] !== 0);
}
