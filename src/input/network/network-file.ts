import { EstavelleError } from "../../base/errors.js";
import type { NetworkSpec } from "../../model/model-file.js";
import { meanSizes } from "../../network/station-sizes.js";
import { Problems } from "../common/problems.js";
import type { RawNetwork } from "../common/raw-network.js";
import { Soundness } from "../common/schema.js";
import { describeSizeShare } from "../sections/size-share.js";
import { TABLE_PAIR } from "../sources/network-readers.js";
import { readRawNetwork } from "./choose-source.js";

export interface NetworkFile {
  /** Cleaned if the file is a survey, and row for row otherwise. */
  readonly rawNetwork: RawNetwork;
  /** Such as "Survex .3d". */
  readonly format: string;
  readonly notes: readonly string[];
}

/**
 * Reads any file that `network.file` takes, or a table of nodes and one of conduits, without a model around
 * them. Paths are relative to the working folder. Throws `invalid_model` with every problem found.
 */
export function readNetworkFile(
  file: string,
  conduitsFile?: string,
  keys: Pick<NetworkSpec, "link_parts"> = {},
): NetworkFile {
  const problems = new Problems();
  const spec = conduitsFile === undefined ? { file } : { nodes: file, conduits: conduitsFile };
  const rawNetwork = readRawNetwork(
    { ...spec, ...keys },
    { folder: process.cwd(), problems, soundness: new Soundness() },
  );
  if (rawNetwork && problems.count === 0) {
    const { nodeCount, measurements = [], isSurvey, format = TABLE_PAIR } = rawNetwork;
    if (isSurvey) problems.notes.push(...describeSizeShare(rawNetwork, meanSizes(nodeCount, measurements)));
    return { rawNetwork, format, notes: problems.notes };
  }
  const listed = problems.failure().problems.map((problem) => problem.replace(/^network\.\w+: /, ""));
  throw new EstavelleError("invalid_model", ["The network cannot be read:", ...listed].join("\n  "), listed);
}
