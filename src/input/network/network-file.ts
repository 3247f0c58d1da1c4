import { EstavelleError } from "../../base/errors.js";
import { Report } from "../common/problems.js";
import type { Layout } from "../common/raw-network.js";
import { Soundness } from "../common/schema.js";
import { TABLE_PAIR } from "../sources/network-readers.js";
import { resolveLayout } from "./choose-source.js";

export interface NetworkFile {
  /** Cleaned if the file is a survey, and row for row otherwise. */
  readonly layout: Layout;
  /** Such as "Survex .3d". */
  readonly format: string;
  readonly notes: readonly string[];
}

/**
 * Reads any file that `network.file` takes, or a table of nodes and one of conduits, without a model around
 * them. Paths are relative to the working folder. Throws `invalid_model` with every problem found.
 */
export function readNetworkFile(file: string, conduitsFile?: string): NetworkFile {
  const report = new Report();
  const spec = conduitsFile === undefined ? { file } : { nodes: file, conduits: conduitsFile };
  const layout = resolveLayout(spec, { folder: process.cwd(), report, soundness: new Soundness() });
  if (layout && report.problemCount === 0)
    return { layout, format: layout.format ?? TABLE_PAIR, notes: report.notes };
  const problems = report.failure().problems.map((problem) => problem.replace(/^network\.\w+: /, ""));
  throw new EstavelleError(
    "invalid_model",
    ["The network cannot be read:", ...problems].join("\n  "),
    problems,
  );
}
