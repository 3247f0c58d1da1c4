import type { FrictionInputs } from "../physics/friction/friction.js";
import type { SectionSizes } from "../physics/sections/sections.js";
import { createFittings, type Fittings } from "./fittings.js";

/** Which nodes the conduits join. */
export interface Graph {
  readonly nodeCount: number;
  readonly from: Int32Array;
  readonly to: Int32Array;
}

export interface Nodes {
  readonly nodeIds: readonly string[];
  readonly x: Float64Array;
  readonly y: Float64Array;
  /** The conduit floor, m. */
  readonly z: Float64Array;
}

export interface ConduitProperties extends SectionSizes, FrictionInputs {
  /** m */
  readonly length: Float64Array;
  /** Over this distance (m) from each end its section changes to the next; absent where all change at once. */
  readonly taper?: Float64Array;
  /** Absent where all are plain passages. */
  readonly fittings?: Fittings;
}

export interface Network extends Graph, Nodes {
  readonly conduitIds: readonly string[];
  readonly properties: ConduitProperties;
  /** Of each node, m, if the floors were found from a centre line. */
  readonly centre?: Float64Array;
}

/** The most nodes, and the most conduits, that a network may have. */
export const LARGEST_NETWORK = 5_000_000;

/** No coordinate or held level is further from 0 than this, m. A greater one marks missing data. */
export const FARTHEST = 1e9;

/** Row k of the result is row `rows[k]` of `values`. */
export function pickRows(values: Float64Array, rows: Int32Array): Float64Array {
  return new Float64Array(rows.length).map((_, k) => values[rows[k]]);
}

function pickIndices(values: Int32Array, rows: Int32Array): Int32Array {
  return rows.map((row) => values[row]);
}

export function pickProperties(properties: ConduitProperties, rows: Int32Array): ConduitProperties {
  const { taper, fittings } = properties;
  return {
    taper: taper && pickRows(taper, rows),
    fittings: fittings && createFittings((name) => pickRows(fittings[name], rows)),
    length: pickRows(properties.length, rows),
    shape: new Uint8Array(rows.length).map((_, k) => properties.shape[rows[k]]),
    width: pickRows(properties.width, rows),
    height: pickRows(properties.height, rows),
    profile: properties.profile && pickIndices(properties.profile, rows),
    profiles: properties.profiles,
    manning: pickRows(properties.manning, rows),
    roughness: pickRows(properties.roughness, rows),
  };
}

/** 0, 1, …, count − 1. */
export function allRows(count: number): Int32Array {
  return new Int32Array(count).map((_, row) => row);
}
