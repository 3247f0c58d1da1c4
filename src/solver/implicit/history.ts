import type { StateStore } from "../state-store.js";

/** What the scheme carries from one step to the next, besides the flow state. */
export function createHistory(store: StateStore) {
  return {
    /** Each node's volume by the sum of its fluxes, m³. The next step closes its gap to V(depth). */
    stored: store.array("implicit.stored", "node"),
    /** Mean rates over the last step, m³/s. */
    meanDischarge: store.array("implicit.mean_discharge", "directed"),
    meanExchange: store.array("implicit.mean_exchange", "node"),
    meanOutlet: store.array("implicit.mean_outlet", "node", 0),
    /** First and second divided differences in time of the stored volume, m³/s and m³/s². */
    volumeRate: store.array("implicit.volume_rate", "node"),
    volumeCurvature: store.array("implicit.volume_curvature", "node"),
    /** The same of the velocity, m/s² and m/s³. */
    velocityRate: store.array("implicit.velocity_rate", "directed"),
    velocityCurvature: store.array("implicit.velocity_curvature", "directed"),
    /** m/s */
    depthRate: store.array("implicit.depth_rate", "node"),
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
