import { EstavelleError } from "../../base/errors.js";
import type { OutputFolder } from "../../formats/output-folder.js";
import type { Source } from "../../formats/source-digest.js";
import type { Simulation } from "../../simulation/simulation.js";
import { namingPlace } from "../name-the-place.js";
import { openResults } from "../read/open-results.js";
import { readRunInfo } from "../run-info.js";
import { cannotResume, loadCheckpoint } from "./checkpoint.js";
import { Recorder } from "./recorder.js";

/**
 * Takes a new simulation to the folder's last checkpoint, and the results back to it. Without one the
 * run starts over. Undefined if the run has finished. A refusal changes nothing.
 */
export function resume(
  simulation: Simulation,
  folder: OutputFolder,
  sources: Source[],
): Recorder | undefined {
  const earlier = namingPlace(folder.shown, () => readRunInfo(folder.path))?.sources;
  if (!Array.isArray(earlier)) {
    const message = `${folder.shown} holds no run that can be resumed. Check the folder, or leave out --resume.`;
    throw new EstavelleError("invalid_results", message);
  }
  const changed = sources.find(({ sha256 }, k) => sha256 !== earlier[k]?.sha256) ?? earlier[sources.length];
  if (changed) {
    const remedy = "Put it back as it was. ";
    throw cannotResume(folder, `${changed.file} has changed since it began`, remedy);
  }
  if (openResults(folder.path).summary?.status === "finished") return undefined;
  return new Recorder(simulation, folder, { force: true, sources, from: loadCheckpoint(folder, simulation) });
}
