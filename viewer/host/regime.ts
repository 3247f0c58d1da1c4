import type { StoredFields, StoredNetwork } from "../../src/results/read/stored-fields.js";
import { TURBULENT_REYNOLDS } from "../../src/simulation/diagnostics.js";
import { DRY_DEPTH, REGIME } from "../dataset.js";
import type { FieldReader } from "./exhibit.js";

/**
 * The regime of each conduit, as an index into `REGIMES`. It is the solver's where `pressurized` and
 * `reynolds` were stored, and else an estimate from depths and flows. Undefined with too few variables.
 */
export function regimeReader(fields: StoredFields): FieldReader | undefined {
  const has = (...names: string[]): boolean => fields.variables.some(({ name }) => names.includes(name));
  const canEstimate = has("depth", "head") && has("reynolds", "discharge", "velocity");
  if (!(canEstimate || (has("pressurized") && has("reynolds")))) return undefined;
  const { z, properties } = fields.network;

  const frame = (index: number): Float64Array => {
    const read = (name: string): Float64Array | undefined =>
      has(name) ? fields.frame(name, index) : undefined;
    const depth = read("depth") ?? read("head")?.map((head, node) => head - z[node]);
    const pressurized = read("pressurized");
    const reynolds = read("reynolds");
    const flow = reynolds ?? read("discharge") ?? fields.frame("velocity", index);
    const isSpeed = !has("reynolds", "discharge");
    return flow.map((value, conduit) => {
      const height = properties.height[conduit];
      const middle = depth ? middleDepth(depth, fields.network, conduit) : Number.NaN;
      const isFull = pressurized ? pressurized[conduit] > 0 : middle >= height;
      if (!isFull && (depth ? middle < DRY_DEPTH : value === 0)) return 0;
      const perFlow = reynolds ? 1 : perPerimeter(properties.width[conduit], height, middle, isSpeed);
      const number = reynolds ? value : (4 * Math.abs(value) * perFlow) / fields.kinematicViscosity;
      return (isFull ? 3 : 1) + (number > TURBULENT_REYNOLDS ? 1 : 0);
    });
  };
  return { field: { name: REGIME, label: "Flow regime", units: "", location: "edge" }, frame };
}

/** Halfway along a conduit, m: of the stream from its upper end, or of the pool at its lower end. */
function middleDepth(
  depth: Float64Array,
  { from, to, z, properties }: StoredNetwork,
  conduit: number,
): number {
  const fromOffset = properties.fittings?.fromOffset[conduit] ?? 0;
  const toOffset = properties.fittings?.toOffset[conduit] ?? 0;
  const atFrom = Math.max(0, depth[from[conduit]] - fromOffset);
  const atTo = Math.max(0, depth[to[conduit]] - toOffset);
  const fall = z[from[conduit]] + fromOffset - (z[to[conduit]] + toOffset);
  const pool = (fall > 0 ? atTo : atFrom) - Math.abs(fall) / 2;
  return Math.min((atFrom + atTo) / 2, Math.max(pool, 2 * (fall > 0 ? atFrom : atTo)));
}

/**
 * 1, or the flow area if `isArea`, over the wetted perimeter. Results do not say what shape a conduit
 * has, so a closed one is taken as round, and an open one as a rectangle.
 */
function perPerimeter(width: number, height: number, depth: number, isArea: boolean): number {
  if (height === Infinity) return (isArea ? width * depth : 1) / (width + 2 * depth);
  const angle = 2 * Math.acos(Math.max(-1, 1 - (2 * depth) / height));
  return (isArea ? (width * height * (angle - Math.sin(angle))) / 8 : 1) / ((angle * (width + height)) / 4);
}
