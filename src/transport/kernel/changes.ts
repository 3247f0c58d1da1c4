import { lesser } from "../../flow/implicit/kernel/memory";
import {
  concentration,
  newConcentration,
  newVolume,
  nodeCount,
  outflow,
  perLength,
  reach,
  storageArea,
  TRACE,
  volume,
} from "./shared";

/** m/s. Water seems faster than this only where a node has all but dried. */
const FASTEST: f64 = 10;
/** kg/m³. Less than this is round-off, or on its way to the slow arithmetic of subnormal numbers. */
const NEGLIGIBLE: f64 = 1e-100;
/** A chamber is exact at any step, so its great mass must not outvote the conduits. */
const CHAMBER_WEIGHT: f64 = 1e-4;

// Means over the nodes, weighted by volume × |change|. They are NaN if nothing changed.
/** kg/m³ */
export let meanChange: f64 = 0;
/** Of the rate at which a node's content is renewed, 1/s². */
export let meanSquaredRate: f64 = 0;

/** After the step, kg and m³. */
export let totalMass: f64 = 0;
export let totalWater: f64 = 0;

/** Sums up a solved step, and clears the negligible concentrations that it left. `leastRate` (1/s) adds to each node's. */
export function measureChanges(diffusion: f64, leastRate: f64): void {
  let weights: f64 = 0;
  let changes: f64 = 0;
  let squaredRates: f64 = 0;
  let mass: f64 = 0;
  let water: f64 = 0;
  for (let node = 0; node < nodeCount; node++) {
    if (newConcentration[node] < NEGLIGIBLE) newConcentration[node] = 0;
    const change = abs(newConcentration[node] - concentration[node]);
    const held = 0.5 * (volume[node] + newVolume[node]) + TRACE;
    const speed = (outflow[node] * reach[node]) / held + 2 * diffusion * perLength[node];
    const rate = lesser(speed * perLength[node] + leastRate, FASTEST * perLength[node]);
    const weight = held * change * (storageArea[node] > 0 ? CHAMBER_WEIGHT : 1);
    weights += weight;
    changes += weight * change;
    squaredRates += weight * rate * rate;
    mass += newVolume[node] * newConcentration[node];
    water += newVolume[node];
  }
  meanChange = changes / weights;
  meanSquaredRate = squaredRates / weights;
  totalMass = mass;
  totalWater = water + TRACE;
}
