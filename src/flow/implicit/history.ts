import type { StateStore } from "../state-store.js";

/** What the scheme carries from one step to the next, besides the flow state. */
export function createHistory(store: StateStore) {
  return {
    /** Each node's volume by the sum of its fluxes, m³. The next step closes its gap to V(depth). */
    stored: store.flowArray("implicit.stored", "node"),
    /** Mean rates over the last step, m³/s. */
    meanDischarge: store.flowArray("implicit.mean_discharge", "directed"),
    meanExchange: store.flowArray("implicit.mean_exchange", "node"),
    meanOutlet: store.flowArray("implicit.mean_outlet", "node", 0),
    /** First and second divided differences in time of the stored volume, m³/s and m³/s². */
    volumeRate: store.flowArray("implicit.volume_rate", "node"),
    volumeCurvature: store.flowArray("implicit.volume_curvature", "node"),
    /** The same of the velocity, m/s² and m/s³. */
    velocityRate: store.flowArray("implicit.velocity_rate", "directed"),
    velocityCurvature: store.flowArray("implicit.velocity_curvature", "directed"),
    /** The same of the depth, m/s and m/s². */
    depthRate: store.flowArray("implicit.depth_rate", "node"),
    depthCurvature: store.flowArray("implicit.depth_curvature", "node", 0),
    /** The mean of held outflow plus exchange over the last step (m³/s), and its divided difference. */
    crossingRate: store.flowArray("implicit.crossing_rate", "node"),
    crossingCurvature: store.flowArray("implicit.crossing_curvature", "node"),
    /** The share of a conduit's area that a jet over a lip leaves empty: at the lip, and along a steep conduit. */
    contraction: store.flowArray("implicit.contraction", "conduit", 0),
    thinning: store.flowArray("implicit.thinning", "conduit", 0),
    /** The last two steps, s; 0 for those before a restart. */
    steps: store.record("implicit.steps", { last: 0, beforeLast: 0 }),
  };
}

export type History = Readonly<ReturnType<typeof createHistory>>;

/**
 * A step's local error in a quantity is this (s²) times its second divided difference at order 1, or
 * times the change of that difference since the last step at order 2.
 */
export function errorFactor({ steps }: History, duration: number, order: number): number {
  if (order === 1) return duration * duration;
  const span = duration + steps.last;
  return (duration * span) ** 2 / ((span + duration) * (span + steps.beforeLast));
}
