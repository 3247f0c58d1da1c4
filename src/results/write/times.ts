import { sliverAt } from "../../simulation/stepper.js";

/** Fifteen digits show 3 × 0.1 as 0.3. */
export function shownTime(time: number): number {
  return Number(time.toPrecision(15));
}

/** True if `time` is `target` or later, but for round-off. */
export function hasReached(time: number, target: number): boolean {
  return time + sliverAt(time) >= target;
}

/** The first multiple of `interval` that `time` has not reached. */
export function nextMultiple(time: number, interval: number): number {
  return (Math.floor((time + sliverAt(time)) / interval) + 1) * interval;
}
