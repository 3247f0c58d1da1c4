import { EstavelleError } from "../../base/errors.js";
import { FormatError, readBytes } from "../../formats/files.js";
import type { OutputFolder } from "../../formats/output-folder.js";
import { decodeState, encodeState } from "../../formats/state-file.js";
import type { Simulation } from "../../simulation/simulation.js";
import { FILES } from "../run-info.js";
import type { Rhythm } from "./table-spec.js";
import type { TallyRecords } from "./tally.js";

/** How far the recording had got. */
export type Progress = TallyRecords & {
  /** The latest time written, s. */
  written: Record<Rhythm, number>;
  /** By name: the rows of the store, and the bytes of each table. */
  lengths: Record<string, number>;
};

const PREFIX = "recording.";

/** A checkpoint is an ordinary saved state, with the progress among its single numbers. */
export function writeCheckpoint(folder: OutputFolder, simulation: Simulation, progress: Progress): void {
  const state = decodeState(simulation.snapshots.save());
  const added = Object.entries(progress).map(([name, numbers]) => [PREFIX + name, numbers]);
  const numbers = { ...state.numbers, ...Object.fromEntries(added) };
  folder.replace(FILES.checkpoint, encodeState({ ...state, numbers }));
}

/** Puts the simulation where the folder's checkpoint left it, if it has one. */
export function loadCheckpoint(folder: OutputFolder, simulation: Simulation): Progress | undefined {
  if (!folder.stats(FILES.checkpoint)) return undefined;
  try {
    const bytes = readBytes(FILES.checkpoint, folder.path);
    const records = Object.entries(decodeState(bytes).numbers)
      .filter(([name]) => name.startsWith(PREFIX))
      .map(([name, numbers]) => [name.slice(PREFIX.length), numbers]);
    if (records.length === 0) throw new FormatError("it is a saved state, but no checkpoint.");
    simulation.snapshots.load(bytes);
    return Object.fromEntries(records) as Progress;
  } catch (error) {
    if (!(error instanceof FormatError || error instanceof EstavelleError)) throw error;
    throw cannotResume(
      folder,
      `${FILES.checkpoint} cannot be used, as ${error.message.replace(/\. .*|\.$/s, "")}`,
    );
  }
}

/** Refuses to resume unless each file has at least the bytes that it had at the checkpoint. */
export function checkLengths(folder: OutputFolder, needed: readonly { file: string; bytes: number }[]): void {
  const lost = needed.find(({ file, bytes }) => (folder.stats(file)?.size ?? 0) < bytes);
  if (lost) throw cannotResume(folder, `${lost.file} is missing or cut short`);
}

export function cannotResume(folder: OutputFolder, reason: string, remedy = ""): EstavelleError {
  return new EstavelleError(
    "invalid_results",
    `The run in ${folder.shown} cannot be resumed: ${reason}. ${remedy}To start again, use --force instead.`,
  );
}
