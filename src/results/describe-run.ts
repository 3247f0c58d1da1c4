import { version } from "../../package.json";
import type { Simulation } from "../simulation/simulation.js";
import { observedGroups } from "./observations.js";
import type { RunInfo } from "./run-info.js";

export function describeRun(
  simulation: Simulation,
  parts: Pick<RunInfo, "files" | "arrays" | "sources">,
): RunInfo {
  const { time, boundaries } = simulation.model;
  return {
    format: 1,
    program: "estavelle",
    version,
    ...parts,
    start: time.start === undefined ? undefined : new Date(time.start).toISOString(),
    observed: observedGroups(simulation),
    boundaries: boundaries.map((boundary) => ({
      name: boundary.name,
      type: boundary.type,
      nodes: [...boundary.nodes],
      conduits: "conduits" in boundary ? [...boundary.conduits] : [],
    })),
  };
}
