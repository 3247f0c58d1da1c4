import type { Path } from "../../formats/document.js";
import { decodeText } from "../../formats/files.js";
import { readKarstnetLinks, readKarstnetNodes, startsWithNumbers } from "../../formats/surveys/karstnet.js";
import { type Context, readNamedFile } from "../common/context.js";
import { Problems } from "../common/problems.js";
import type { RawNetwork } from "../common/raw-network.js";
import { complainOf, networkOfSurvey } from "./survey.js";

export const KARSTNET = "karstnet";
export const KARSTNET_FILE = /(nodes|links)\.dat$/i;

interface Pair {
  readonly nodes: string;
  readonly conduits: string;
}

/** Whether what a model names as its two tables are karstnet's files, which have no header. */
export function isKarstnetPair(pair: Partial<Record<keyof Pair, unknown>>, context: Context): pair is Pair {
  const { nodes, conduits } = pair;
  if (typeof nodes !== "string" || typeof conduits !== "string" || !KARSTNET_FILE.test(nodes)) return false;
  // A file that cannot be read is reported when it is read as a table.
  const quiet = { ...context, problems: new Problems() };
  return readNamedFile(quiet, [], nodes, (bytes) => startsWithNumbers(decodeText(bytes))) ?? false;
}

/** `filePath` is the key that led to both files, if one did. */
export function readKarstnet(
  { nodes, conduits }: Pair,
  context: Context,
  filePath?: Path,
): RawNetwork | undefined {
  const { problems } = context;
  const stations = readNamedFile(context, filePath ?? ["network", "nodes"], nodes, (bytes) =>
    readKarstnetNodes(decodeText(bytes), complainOf(nodes, problems)),
  );
  if (!stations) return undefined;
  if (stations.hasProperties) {
    problems.notes.push(`Not used from ${nodes}: the columns after x, y and z, which have no names.`);
  }
  const survey = readNamedFile(context, filePath ?? ["network", "conduits"], conduits, (bytes) =>
    readKarstnetLinks(decodeText(bytes), stations.survey, complainOf(conduits, problems)),
  );
  return survey && { ...networkOfSurvey(survey, conduits, problems), format: KARSTNET };
}
