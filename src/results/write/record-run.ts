import { EstavelleError } from "../../base/errors.js";
import type { Simulation } from "../../simulation/simulation.js";
import type { RunSummary } from "../summary.js";
import type { Recorder } from "./recorder.js";
import { hasReached, nextMultiple } from "./times.js";

/** Checkpoints are at least this far apart, and take at most this share of the time. */
const CHECKPOINTS = { milliseconds: 2000, share: 0.02 };

/**
 * Runs a simulation to its end, recording what comes due. It also stops at each `time.step`, so its
 * results are those of a caller of `update`. After each stop `carryOn` may interrupt it.
 * A step or a write that fails ends the run with a summary.
 */
export async function recordRun(
  simulation: Simulation,
  recorder: Recorder,
  carryOn: (time: number) => Promise<boolean>,
): Promise<RunSummary> {
  const { end, step } = simulation.model.time;
  let checkpointAt = performance.now() + CHECKPOINTS.milliseconds;
  try {
    while (simulation.time < end) {
      const stop = Math.min(nextMultiple(simulation.time, step), recorder.nextTime);
      recorder.tally.timeSolver(() => simulation.advanceTo(hasReached(stop, end) ? end : stop));
      recorder.record();
      if (simulation.time === end) break;
      if (!(await carryOn(simulation.time))) return recorder.interrupt();
      const now = performance.now();
      if (now < checkpointAt) continue;
      recorder.checkpoint();
      checkpointAt = now + Math.max(CHECKPOINTS.milliseconds, (performance.now() - now) / CHECKPOINTS.share);
    }
    return recorder.finish();
  } catch (failure) {
    if (!(failure instanceof EstavelleError)) throw failure;
    return recorder.fail(failure);
  }
}
