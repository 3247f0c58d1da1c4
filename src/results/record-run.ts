import { EstavelleError } from "../errors.js";
import { oneStepOn } from "../simulation/schedule.js";
import type { Simulation } from "../simulation/simulation.js";
import { sliverAt } from "../simulation/stepper.js";
import type { ResultsFolder } from "./results-folder.js";
import type { RunSummary } from "./summary.js";

/**
 * Runs a new simulation to its end, recording at each output time. It also stops at each `time.step`,
 * so its results are those of a caller of `update`. A step that fails ends the run with a summary.
 */
export function recordRun(
  simulation: Simulation,
  results: ResultsFolder,
  onProgress: (time: number) => void,
): RunSummary {
  const { time, output, network, notes } = simulation.model;
  const peaks = simulation.boundaryFlows().map(() => ({ peak: 0, peak_time: 0 }));
  const depths = new Float64Array(network.nodeCount);
  let deepest = { depth: 0, node: network.nodeIds[0], time: 0 };
  const record = (): void => {
    simulation.read("depth", depths).forEach((depth, row) => {
      if (depth > deepest.depth) deepest = { depth, node: network.nodeIds[row], time: simulation.time };
    });
    const flows = simulation.boundaryFlows();
    results.record(simulation.time, flows);
    flows.forEach(({ rate }, k) => {
      if (Math.abs(rate) > Math.abs(peaks[k].peak)) peaks[k] = { peak: rate, peak_time: simulation.time };
    });
  };

  let milliseconds = 0;
  let error: RunSummary["error"];
  record();
  try {
    for (let nextStep = time.step, nextOutput = output.interval; simulation.time < time.end; ) {
      const stop = Math.min(nextStep, nextOutput);
      const reached = stop + sliverAt(stop);
      const began = performance.now();
      simulation.advanceTo(reached >= time.end ? time.end : stop);
      milliseconds += performance.now() - began;
      if (reached >= Math.min(nextOutput, time.end)) record();
      if (reached >= nextOutput) nextOutput = oneStepOn(nextOutput, output.interval);
      if (reached >= nextStep) nextStep = oneStepOn(nextStep, time.step);
      onProgress(simulation.time);
    }
  } catch (failure) {
    if (!(failure instanceof EstavelleError && failure.code === "no_convergence")) throw failure;
    error = { code: failure.code, message: failure.message };
  }

  const { steps, rejectedSteps, iterations } = simulation.effort;
  const summary: RunSummary = {
    format: 1,
    status: error ? "failed" : "finished",
    error,
    time: simulation.time,
    nodes: network.nodeCount,
    conduits: network.from.length,
    water_balance: simulation.waterBalance(),
    boundaries: simulation
      .boundaryFlows()
      .map(({ name, type, volume }, k) => ({ name, type, volume, ...peaks[k] })),
    deepest,
    steps,
    rejected_steps: rejectedSteps,
    iterations,
    solver_seconds: milliseconds / 1000,
    notes: [...notes],
  };
  results.finish(summary);
  return summary;
}
