import { EstavelleError } from "../errors.js";
import { cleanLayout } from "./clean-layout.js";
import { readFileLayout } from "./file-layout.js";
import type { Layout } from "./layout.js";
import { Report } from "./report.js";
import { Soundness } from "./schema.js";

export interface NetworkFile {
  /** Cleaned if the file is a survey, and row for row otherwise. */
  readonly layout: Layout;
  /** Such as "Survex .3d". */
  readonly format: string;
  readonly notes: readonly string[];
}

/**
 * Reads any file that `network.file` takes, without a model around it. The path is relative to the
 * working folder. Throws `invalid_model` with every problem found.
 */
export function readNetworkFile(file: string): NetworkFile {
  const report = new Report();
  const read = readFileLayout(file, { folder: process.cwd(), report, soundness: new Soundness() });
  const layout = read?.isSurvey && report.problemCount === 0 ? cleanLayout(read, [], report) : read;
  if (read && layout && report.problemCount === 0)
    return { layout, format: read.format, notes: report.notes };
  const problems = report.failure().problems.map((problem) => problem.replace(/^network\.file: /, ""));
  throw new EstavelleError("invalid_model", [`${file} cannot be read:`, ...problems].join("\n  "), problems);
}
