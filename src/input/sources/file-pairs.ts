import { existsSync } from "node:fs";
import { resolve } from "node:path";
import { confinePath, FormatError } from "../../formats/files.js";
import type { Context } from "../common/context.js";

/** How the names of tables that belong together end, before the extension. */
const ENDINGS = {
  nodes: ["nodes", "node_pos", "stations", "points", "vertices"],
  conduits: ["links", "edges", "conduits", "shots", "legs"],
  sizes: ["node_csdim", "node_sections"],
};
type Role = keyof typeof ENDINGS;

export function isOneOfPair(file: string): boolean {
  return splitName(file) !== undefined;
}

/** The node and conduit files that `file` is one of, and any table of sections beside them. */
export function findTables(
  file: string,
  place: Pick<Context, "folder" | "root">,
): { nodes: string; conduits: string; sizes?: string } {
  const { role, namesFor } = splitName(file) ?? { namesFor: () => [] };
  const find = (wanted: Role): string | undefined =>
    wanted === role ? file : namesFor(wanted).find((name) => exists(name, place));
  const [nodes, conduits] = [find("nodes"), find("conduits")];
  if (nodes && conduits) return { nodes, conduits, sizes: find("sizes") };
  const missing = nodes ? "conduits" : "nodes";
  const fact = `it is one of a pair of files, but the one with its ${missing} is not beside it.`;
  throw new FormatError(`${fact} Name that file ${namesFor(missing).slice(0, 2).join(" or ")}.`);
}

function splitName(file: string): { role: Role; namesFor(role: Role): string[] } | undefined {
  for (const role of ["nodes", "conduits"] as const) {
    const match = new RegExp(`(${ENDINGS[role].join("|")})(\\.\\w+)$`, "i").exec(file);
    if (!match) continue;
    const namesFor = (other: Role): string[] =>
      ENDINGS[other].map((ending) => file.slice(0, match.index) + inCaseOf(match[1], ending) + match[2]);
    return { role, namesFor };
  }
  return undefined;
}

/** `word` in lower case, capitals or with one capital, as `model` is. */
function inCaseOf(model: string, word: string): string {
  if (model === model.toUpperCase()) return word.toUpperCase();
  return model[0] === model[0].toUpperCase() ? word[0].toUpperCase() + word.slice(1) : word;
}

function exists(file: string, { folder, root }: Pick<Context, "folder" | "root">): boolean {
  return existsSync(confinePath(resolve(folder, file.replaceAll("\\", "/")), root));
}
