import { EstavelleError } from "../src/base/errors.js";
import { show } from "../src/base/wording.js";
import { confinePath, FormatError } from "../src/formats/files.js";
import { OutputFolder } from "../src/formats/output-folder.js";
import type { RunSummary } from "../src/results/summary.js";
import { Recorder } from "../src/results/write/recorder.js";
import type { Simulation } from "../src/simulation/simulation.js";

const RHYTHMS = { all: ["output", "observation"], observations: ["observation"] } as const;

/** The results that a caller who steps the model has asked for, if any. A write that fails ends them. */
export class Recording {
  private readonly root: string | undefined;
  private recorder: Recorder | undefined;

  constructor(root: string | undefined) {
    this.root = root;
  }

  start(simulation: Simulation, folder: string, force: boolean): void {
    if (this.recorder) {
      throw new EstavelleError("not_applicable", "A recording is under way. Call stop_recording first.");
    }
    if (typeof force !== "boolean") {
      throw new EstavelleError("invalid_value", `force is ${show(force)}; it must be true or false.`);
    }
    this.recorder = new Recorder(simulation, new OutputFolder(this.locate(folder), folder), { force });
  }

  /** Runs a call of the solver, whose time the summary gives. */
  timeSolver(solve: () => void): void {
    if (this.recorder) this.recorder.tally.timeSolver(solve);
    else solve();
  }

  record(now?: keyof typeof RHYTHMS): number {
    if (now !== undefined && now !== "all" && now !== "observations") {
      throw new EstavelleError("invalid_value", `now is ${show(now)}; it must be "all" or "observations".`);
    }
    return this.writing((recorder) => {
      recorder.record(now && RHYTHMS[now]);
      return recorder.nextTime;
    });
  }

  stop(status?: "interrupted"): RunSummary {
    const summary = this.writing((recorder) => recorder.finish(status));
    this.recorder = undefined;
    return summary;
  }

  /** For a model that is about to go. */
  release(): void {
    if (this.recorder) this.stop(this.recorder.isAtEnd ? undefined : "interrupted");
  }

  private writing<Result>(write: (recorder: Recorder) => Result): Result {
    const { recorder } = this;
    if (!recorder) {
      throw new EstavelleError("not_applicable", "Nothing is being recorded. Call start_recording first.");
    }
    try {
      return write(recorder);
    } catch (error) {
      if (error instanceof EstavelleError && error.code === "output_failed") {
        this.recorder = undefined;
        recorder.fail(error);
      }
      throw error;
    }
  }

  private locate(folder: string): string {
    try {
      if (typeof folder !== "string" || folder === "") throw new FormatError("it must be a path.");
      return confinePath(folder, this.root);
    } catch (error) {
      if (!(error instanceof FormatError)) throw error;
      throw new EstavelleError("invalid_value", `The folder is ${show(folder)}; ${error.message}`);
    }
  }
}
