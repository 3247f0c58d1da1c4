import { dirname, resolve } from "node:path";
import { parseModelText } from "../formats/document.js";
import { decodeText, FormatError, readBytes } from "../formats/files.js";
import type { Context } from "./context.js";
import type { Model } from "./model.js";
import type { ModelFile } from "./model-file.js";
import { noteOddities } from "./notes.js";
import { Report } from "./report.js";
import { resolveBoundaries } from "./resolve-boundaries.js";
import { resolveInitial } from "./resolve-initial.js";
import { resolveNetwork } from "./resolve-network.js";
import { resolveSettings } from "./resolve-settings.js";
import { checkSchema } from "./schema.js";

const ID_KEYS = { single: ["id", "from", "to"], list: ["nodes", "conduits"] };

export interface LoadOptions {
  /** The folder that a model's path, or the paths in a model object, start from. No file outside it is read. */
  readonly root?: string;
}

/**
 * Reads and checks a model, from a file or an object, whose paths are then relative to the working
 * folder, or to the root. Throws `invalid_model` with every problem found.
 */
export function loadModel(source: string | ModelFile, { root }: LoadOptions = {}): Model {
  const base = resolve(root ?? ".");
  if (typeof source !== "string")
    return resolveModel(withPlainLists(source), { folder: base, root, report: new Report() });
  try {
    const { value, lineOf } = parseModelText(decodeText(readBytes(source, root)), ID_KEYS);
    return resolveModel(value, {
      folder: dirname(resolve(base, source)),
      root,
      report: new Report(source, lineOf),
    });
  } catch (error) {
    if (!(error instanceof FormatError)) throw error;
    const report = new Report();
    report.problem(source, error.message);
    throw report.failure();
  }
}

function resolveModel(value: unknown, setting: Omit<Context, "soundness">): Model {
  const { report } = setting;
  const soundness = checkSchema(withoutInlineRows(value), report);
  if (!soundness.isReadable()) throw report.failure();
  const file = value as ModelFile;
  const context = { ...setting, soundness };
  const problemsBefore = report.problemCount;
  const split = resolveNetwork(file.network, context);
  const isNetworkWhole = report.problemCount === problemsBefore && soundness.isSound("network");
  const initial = resolveInitial(file.initial ?? {}, isNetworkWhole ? split?.network : undefined, context);
  const boundaries = resolveBoundaries(file.boundaries ?? [], split, context);
  if (report.problemCount > 0 || !split || !initial) throw report.failure();
  noteOddities(split.network, boundaries, report);
  return { network: split.network, initial, boundaries, ...resolveSettings(file), notes: report.notes };
}

/** Inline rows are checked with those of table files instead, so that both get the same messages. */
function withoutInlineRows(value: unknown): unknown {
  const network = (value as Partial<ModelFile> | null)?.network;
  if (typeof network !== "object" || network === null || Array.isArray(network)) return value;
  const emptied = (table: unknown): unknown => (Array.isArray(table) ? [] : table);
  const tables = { nodes: emptied(network.nodes), conduits: emptied(network.conduits) };
  return { ...(value as object), network: { ...network, ...tables } };
}

/** No part of a model lies deeper than this, which also stops the walk in a circular object. */
const DEEPEST_LIST = 6;

/** A copy in which typed arrays are plain lists, as the schema expects. */
function withPlainLists(value: unknown, depth = 0): unknown {
  if (typeof value !== "object" || value === null || depth > DEEPEST_LIST) return value;
  if (ArrayBuffer.isView(value)) return Array.from(value as Float64Array);
  if (Array.isArray(value)) return Array.from(value, (item) => withPlainLists(item, depth + 1));
  return Object.fromEntries(
    Object.entries(value).map(([key, item]) => [key, withPlainLists(item, depth + 1)]),
  );
}
