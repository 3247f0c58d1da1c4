import { closeSync, existsSync, mkdirSync, openSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { EstavelleError } from "../errors.js";
import { formatCsvRow } from "../formats/delimited.js";
import type { BoundaryFlow } from "../simulation/boundaries.js";
import type { RunSummary } from "./summary.js";

const HYDROGRAPHS = "boundaries.csv";
const SUMMARY = "summary.json";

/** Writes a run's files as it goes, so that a run cut short keeps what it had. Touches no other file. */
export class ResultsFolder {
  static readonly files = [HYDROGRAPHS, SUMMARY];
  private readonly folder: string;
  private readonly hydrographs: number;

  /** The result files that an earlier run left in `folder`. */
  static earlierResults(folder: string): string[] {
    return ResultsFolder.files.filter((file) => existsSync(join(folder, file)));
  }

  /** Replaces any earlier results. */
  constructor(folder: string, boundaryNames: readonly string[]) {
    this.folder = folder;
    this.hydrographs = this.writing(HYDROGRAPHS, (path) => {
      mkdirSync(folder, { recursive: true });
      rmSync(join(folder, SUMMARY), { force: true });
      return openSync(path, "w");
    });
    this.writeRow(["time", ...boundaryNames]);
  }

  record(time: number, flows: readonly BoundaryFlow[]): void {
    // Fifteen digits show 3 × 0.1 as 0.3.
    this.writeRow([Number(time.toPrecision(15)), ...flows.map(({ rate }) => rate)]);
  }

  finish(summary: RunSummary): void {
    this.writing(HYDROGRAPHS, () => closeSync(this.hydrographs));
    this.writing(SUMMARY, (path) => writeFileSync(path, `${JSON.stringify(summary, null, 2)}\n`));
  }

  private writeRow(cells: (string | number)[]): void {
    this.writing(HYDROGRAPHS, () => writeFileSync(this.hydrographs, formatCsvRow(cells)));
  }

  private writing<Result>(file: string, write: (path: string) => Result): Result {
    const path = join(this.folder, file);
    try {
      return write(path);
    } catch (error) {
      const remedy = "Choose a folder that can be written to and has room.";
      throw new EstavelleError(
        "output_failed",
        `Cannot write ${path} (${(error as Error).message}). ${remedy}`,
      );
    }
  }
}
