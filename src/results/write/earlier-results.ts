import { join } from "node:path";
import { EstavelleError } from "../../base/errors.js";
import { type OutputFolder, UNFINISHED } from "../../formats/output-folder.js";
import { holdsSource } from "../../formats/source-digest.js";
import { CONSOLIDATED, isArrayFile } from "../../formats/zarr/layout.js";
import { namingPlace } from "../name-the-place.js";
import { FILES, type RunInfo, readRunInfo, TABLES } from "../run-info.js";

/** Results of the first format are these two alone, with no list of their files. */
const ALWAYS_RESULTS: readonly string[] = ["boundaries.csv", FILES.summary];
/** In the order of removal: what vouches for other files goes before them. */
const REMOVABLE = [FILES.summary, FILES.checkpoint, FILES.collection, ...TABLES.map((name) => `${name}.csv`)];

/** Throws `results_exist` unless the `run` can be written over nothing, or with `force` over earlier results. */
export function makeRoom(folder: OutputFolder, run: RunInfo, force: boolean): void {
  const info = namingPlace(folder.shown, () => readRunInfo(folder.path));
  const earlier = [...ALWAYS_RESULTS, ...(info ? [FILES.info, ...info.files] : [])];
  refuseStrangers(folder, [FILES.info, ...run.files], earlier);
  const input = run.sources?.find((source) => earlier.includes(source.file) && holdsSource(folder, source));
  if (input) {
    const fact = `The model reads ${join(folder.shown, input.file)}, which its results would replace.`;
    throw new EstavelleError("results_exist", `${fact} Choose another folder.`);
  }
  if (!force && earlier.some((name) => folder.stats(name))) {
    const resume = info?.sources ? ", or --resume to carry on with them" : "";
    throw new EstavelleError(
      "results_exist",
      `${folder.shown} already holds results. Choose another folder, or use --force to replace them${resume}.`,
    );
  }
  for (const name of REMOVABLE.filter((name) => earlier.includes(name))) {
    folder.remove(name);
    if (info) folder.remove(name + UNFINISHED);
  }
  if (earlier.includes(FILES.frames)) removeFrames(folder);
  if (info) removeStore(folder, info);
}

/** Throws `results_exist` if any of `files` is there without being one of the `earlier` results. */
export function refuseStrangers(
  folder: OutputFolder,
  files: readonly string[],
  earlier: readonly string[],
): void {
  const strangers = files.filter((name) => !earlier.includes(name) && folder.stats(name));
  if (strangers.length === 0) return;
  throw new EstavelleError(
    "results_exist",
    `${folder.shown} holds ${strangers.join(" and ")}, which no run there lists as its own, and which would be ` +
      "overwritten. Move what you want to keep, or choose another folder.",
  );
}

export function removeFrames(folder: OutputFolder): void {
  removeWithin(folder, FILES.frames, (name) => /^\d+\.vtp$/.test(name));
}

function removeStore(folder: OutputFolder, { arrays }: RunInfo): void {
  const inside = folder.list(FILES.store);
  if (inside.includes(CONSOLIDATED)) folder.remove(`${FILES.store}/${CONSOLIDATED}`);
  for (const name of inside.filter((name) => arrays.includes(name))) {
    removeWithin(folder, `${FILES.store}/${name}`, isArrayFile);
  }
  removeWithin(folder, FILES.store, (name) => [CONSOLIDATED, ".zgroup", ".zattrs"].includes(name));
}

/** The folder itself goes too, if that empties it. */
function removeWithin(folder: OutputFolder, path: string, isResult: (name: string) => boolean): void {
  for (const name of folder.list(path)) {
    if (isResult(name.replace(UNFINISHED, ""))) folder.remove(`${path}/${name}`);
  }
  folder.remove(path);
}
