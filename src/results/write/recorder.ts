import { EstavelleError } from "../../base/errors.js";
import type { OutputFolder } from "../../formats/output-folder.js";
import type { Source } from "../../formats/source-digest.js";
import { StoreWriter } from "../../formats/zarr/store-writer.js";
import type { Simulation } from "../../simulation/simulation.js";
import { FILES, writeRunInfo } from "../run-info.js";
import type { RunSummary } from "../summary.js";
import { checkLengths, type Progress, writeCheckpoint } from "./checkpoint.js";
import { describeRun } from "./describe-run.js";
import { makeRoom } from "./earlier-results.js";
import { runTables } from "./run-tables.js";
import { storeSpec } from "./store-spec.js";
import type { Rhythm } from "./table-spec.js";
import { TableWriter } from "./table-writer.js";
import { Tally } from "./tally.js";
import { hasReached, nextMultiple } from "./times.js";

export interface RecorderOptions {
  /** Replace earlier results. */
  readonly force?: boolean;
  /** The files of the model, for a run that takes checkpoints. */
  readonly sources?: Source[];
  /** Carry on with the results in the folder, from a checkpoint that the simulation has loaded. */
  readonly from?: Progress;
}

/** Writes a simulation's results as it goes, starting with its current time. It never steps it. */
export class Recorder {
  readonly tally: Tally;
  private readonly simulation: Simulation;
  private readonly folder: OutputFolder;
  private readonly isResumable: boolean;
  private readonly store: StoreWriter;
  private readonly tables: TableWriter[];
  private readonly written: Progress["written"];
  /** Of the rhythms that have anything to write, s. */
  private readonly intervals: [Rhythm, number][];

  constructor(
    simulation: Simulation,
    folder: OutputFolder,
    { force = false, sources, from }: RecorderOptions,
  ) {
    const { output } = simulation.model;
    const spec = storeSpec(simulation);
    const tables = runTables(simulation);
    this.simulation = simulation;
    this.folder = folder;
    this.isResumable = sources !== undefined;
    this.store = new StoreWriter(folder, FILES.store, spec);
    this.tally = new Tally(simulation, from);
    this.written = from?.written ?? { output: -1, observation: -1 };
    this.intervals = [["output", output.interval]];
    if (tables.some(({ rhythm }) => rhythm === "observation")) {
      this.intervals.push(["observation", output.observe.interval]);
    }
    if (from) {
      const lengths = tables.map(({ name }) => ({ file: `${name}.csv`, bytes: from.lengths[name] ?? 0 }));
      checkLengths(folder, [...lengths, ...this.store.files(from.lengths[FILES.store])]);
      folder.remove(FILES.summary);
    } else {
      const info = describeRun(simulation, { store: spec, tables, sources });
      makeRoom(folder, info, force);
      writeRunInfo(folder, info);
    }
    try {
      this.tables = tables.map((table) => new TableWriter(folder, table, from?.lengths[table.name] ?? 0));
      this.store.open(from?.lengths[FILES.store] ?? 0);
      if (!from) this.flush();
    } catch (error) {
      folder.closeFiles();
      throw error;
    }
  }

  /** When something is next due, s. */
  get nextTime(): number {
    return Math.min(
      ...this.intervals.map(([rhythm, interval]) => nextMultiple(this.written[rhythm], interval)),
    );
  }

  /** The most room that the fields of a whole run can take, bytes. */
  get expectedBytes(): number {
    const { time, output } = this.simulation.model;
    const times = Math.ceil(time.end / output.interval) + 1;
    return times * this.store.rowBytes;
  }

  get isAtEnd(): boolean {
    return hasReached(this.simulation.time, this.simulation.model.time.end);
  }

  /** Writes whatever has come due, or else the `chosen` rhythms, under the current time. */
  record(chosen?: readonly Rhythm[]): void {
    const { time } = this.simulation;
    const latest = Math.max(...Object.values(this.written));
    if (!hasReached(time, latest)) {
      throw new EstavelleError(
        "invalid_value",
        `The model is at ${time} s, and the results already reach ${latest} s. Record a step only once it is final.`,
      );
    }
    for (const [rhythm, interval] of this.intervals) {
      const last = this.written[rhythm];
      const isWanted = chosen
        ? chosen.includes(rhythm) && !hasReached(last, time)
        : hasReached(time, nextMultiple(last, interval));
      if (isWanted) this.write(rhythm);
    }
  }

  checkpoint(): void {
    const tables = this.tables.map(({ spec, length }) => [spec.name, length]);
    const lengths = Object.fromEntries([[FILES.store, this.store.rows], ...tables]);
    writeCheckpoint(this.folder, this.simulation, { ...this.tally.records, written: this.written, lengths });
  }

  /** Ends the results with the current time. */
  finish(status: "finished" | "interrupted" = "finished"): RunSummary {
    this.flush();
    for (const table of this.tables) if (table.spec.rhythm === "end") table.append();
    const summary = this.close(this.tally.summary(status));
    if (this.isResumable) this.folder.remove(FILES.checkpoint);
    return summary;
  }

  /** Ends the results as they are, to be resumed from here. */
  interrupt(): RunSummary {
    this.checkpoint();
    return this.close(this.tally.summary("interrupted"));
  }

  /** Ends the results as they are. On a full disk the summary is returned without being written. */
  fail({ code, message }: EstavelleError): RunSummary {
    const summary = this.tally.summary("failed", { code, message });
    try {
      this.close(summary);
    } catch (error) {
      if (!(error instanceof EstavelleError)) throw error;
    }
    return summary;
  }

  private close(summary: RunSummary): RunSummary {
    this.folder.closeFiles();
    this.folder.replace(FILES.summary, `${JSON.stringify(summary, null, 2)}\n`);
    return summary;
  }

  /** Writes the current time wherever it is still missing, due or not. */
  private flush(): void {
    for (const [rhythm] of this.intervals) {
      if (!hasReached(this.written[rhythm], this.simulation.time)) this.write(rhythm);
    }
  }

  private write(rhythm: Rhythm): void {
    if (rhythm === "output") {
      this.store.append();
      this.tally.update();
    }
    for (const table of this.tables) if (table.spec.rhythm === rhythm) table.append();
    this.written[rhythm] = this.simulation.time;
  }
}
