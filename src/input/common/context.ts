import { resolve } from "node:path";
import type { Path } from "../../formats/document.js";
import { FormatError, readBytes } from "../../formats/files.js";
import type { RunTime } from "../../model/model.js";
import type { Problems } from "./problems.js";
import type { Soundness } from "./schema.js";

/** What each part of a model needs while it is being read. */
export interface Context {
  /** Paths in the model are relative to this folder. */
  readonly folder: string;
  /** If set, no file outside this folder is read. */
  readonly root?: string;
  readonly problems: Problems;
  readonly soundness: Soundness;
  /** The span of the run, for series. What could not be read is NaN. */
  readonly time?: RunTime;
  /** Whether the model says which zone its dates are in: by time.zone, or in time.start itself. */
  readonly isZoned?: boolean;
  /** Where the model gives it, m/s². */
  readonly gravity?: number;
}

/** Reads and parses the file that the model names at `path`, or reports why it cannot. */
export function readNamedFile<Result>(
  { folder, root, problems }: Context,
  path: Path,
  file: string,
  parse: (bytes: Uint8Array) => Result,
): Result | undefined {
  try {
    return parse(readBytes(resolve(folder, file.replaceAll("\\", "/")), root));
  } catch (error) {
    if (!(error instanceof FormatError)) throw error;
    problems.add(path, `${file}: ${error.message}`);
    return undefined;
  }
}

/** The one key of `keys` that `spec` gives, or undefined. More than one is a problem. */
export function onlyKey<Spec extends object, Key extends keyof Spec & string>(
  { problems }: Context,
  path: Path,
  spec: Spec,
  keys: readonly Key[],
): Key | undefined {
  const given = keys.filter((key) => spec[key] !== undefined);
  if (given.length > 1) problems.add(path, `it has ${given.join(" and ")}. Keep one of them.`);
  return given[0];
}
