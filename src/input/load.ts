import { dirname, resolve } from "node:path";
import { type ParsedDocument, parseModelText } from "../formats/document.js";
import { decodeText, FormatError, readBytes } from "../formats/files.js";
import type { Model } from "../model/model.js";
import type { ModelFile } from "../model/model-file.js";
import { variablesWith } from "../model/variables.js";
import type { Network } from "../network/network.js";
import { resolveBoundaries } from "./boundaries/boundaries.js";
import { resolveSolutes } from "./boundaries/solutes.js";
import type { Context } from "./common/context.js";
import { asPlainData } from "./common/plain-data.js";
import { Report } from "./common/problems.js";
import { checkSchema } from "./common/schema.js";
import { resolveNetwork } from "./network/network.js";
import { noteOddities } from "./notes.js";
import { resolveInitial } from "./run/initial.js";
import { resolveOutput } from "./run/output.js";
import { resolveSettings } from "./run/settings.js";
import { checkSolver } from "./run/solver.js";
import { resolveTime } from "./time/time.js";

const TEXT_KEYS = {
  single: ["id", "from", "to", "name", "solute"],
  list: ["nodes", "conduits", "except"],
  keyword: ["type", "scheme", "friction", "keep", "interpolation", "gaps", "date_order"],
};

export interface LoadOptions {
  /** The folder that a model's path, or the paths in a model object, start from. No file outside it is read. */
  readonly root?: string;
  /** Is given the network if that is sound, whatever is wrong with the rest of the model. */
  readonly onNetwork?: (network: Network) => void;
}

/**
 * Reads and checks a model, from a file or an object, whose paths are then relative to the working
 * folder, or to the root. Throws `invalid_model` with every problem found.
 */
export function loadModel(source: string | ModelFile, options: LoadOptions = {}): Model {
  const { root } = options;
  const base = resolve(root ?? ".");
  try {
    if (typeof source !== "string")
      return resolveModel(source, { ...options, folder: base, report: new Report() });
    const { value, lineOf } = readModelFile(source, root);
    return resolveModel(value, {
      ...options,
      folder: dirname(resolve(base, source)),
      report: new Report(source, lineOf),
    });
  } catch (error) {
    if (!(error instanceof FormatError)) throw error;
    const report = new Report();
    report.problem(typeof source === "string" ? source : [], error.message);
    throw report.failure();
  }
}

/** A model file as written, unchecked. Throws a FormatError. */
export function readModelFile(path: string, root?: string): ParsedDocument {
  return parseModelText(decodeText(readBytes(path, root)), TEXT_KEYS);
}

function resolveModel(given: unknown, setting: Omit<Context, "soundness"> & LoadOptions): Model {
  const { report } = setting;
  const value = asPlainData(given);
  const soundness = checkSchema(withoutInlineRows(value), report);
  if (!soundness.isReadable()) throw report.failure();
  const file = value as ModelFile;
  const time = resolveTime(file.time, { ...setting, soundness });
  const context = { ...setting, soundness, time };
  const problemsBefore = report.problemCount;
  const split = resolveNetwork(file.network, context);
  const isNetworkWhole = report.problemCount === problemsBefore && soundness.isSound("network");
  if (split && isNetworkWhole) setting.onNetwork?.(split.network);
  const whole = isNetworkWhole ? split : undefined;
  checkSolver(file, context);
  const initial = resolveInitial(file.initial ?? {}, whole?.network, context, whole?.parent, whole?.stations);
  const boundaries = resolveBoundaries(file.boundaries ?? [], split, context);
  const solutes = resolveSolutes(file, split, context);
  const output = resolveOutput(file, {
    ...context,
    split,
    variables: variablesWith(solutes),
    step: time.step,
  });
  if (report.problemCount > 0 || !split || !initial) throw report.failure();
  noteOddities(split.network, boundaries, report);
  const settings = resolveSettings(file, time);
  return { network: split.network, initial, boundaries, solutes, ...settings, output, notes: report.notes };
}

/** Inline rows are checked with those of table files instead, so that both get the same messages. */
function withoutInlineRows(value: unknown): unknown {
  const network = (value as Partial<ModelFile> | null)?.network;
  if (typeof network !== "object" || network === null || Array.isArray(network)) return value;
  const emptied = (table: unknown): unknown => (Array.isArray(table) ? [] : table);
  const tables = {
    nodes: emptied(network.nodes),
    conduits: emptied(network.conduits),
    node_sections: emptied(network.node_sections),
  };
  return { ...(value as object), network: { ...network, ...tables } };
}
