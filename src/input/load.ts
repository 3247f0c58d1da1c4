import { dirname, resolve } from "node:path";
import { type ParsedDocument, parseModelText } from "../formats/document.js";
import { decodeText, FormatError, readBytes } from "../formats/files.js";
import type { Model } from "../model/model.js";
import type { ModelFile } from "../model/model-file.js";
import { variablesWith } from "../model/variables.js";
import type { Network } from "../network/network.js";
import { readBoundaries } from "./boundaries/boundaries.js";
import { readSolutes } from "./boundaries/solutes.js";
import type { Context } from "./common/context.js";
import { asPlainData } from "./common/plain-data.js";
import { Problems } from "./common/problems.js";
import { checkSchema } from "./common/schema.js";
import { readNetwork } from "./network/network.js";
import { noteOddities } from "./notes.js";
import { readInitial } from "./run/initial.js";
import { readOutput } from "./run/output.js";
import { readSettings } from "./run/settings.js";
import { checkSolver } from "./run/solver.js";
import { readTime } from "./time/time.js";

const TEXT_KEYS = {
  single: ["id", "from", "to", "name", "solute"],
  list: ["nodes", "conduits", "except"],
  keyword: ["type", "scheme", "friction", "keep", "interpolation", "gaps", "date_order", "stamp"],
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
      return checkModel(source, { ...options, folder: base, problems: new Problems() });
    const { value, lineOf } = readModelFile(source, root);
    return checkModel(value, {
      ...options,
      folder: dirname(resolve(base, source)),
      problems: new Problems(source, lineOf),
    });
  } catch (error) {
    if (!(error instanceof FormatError)) throw error;
    const problems = new Problems();
    problems.add(typeof source === "string" ? source : [], error.message);
    throw problems.failure();
  }
}

/** A model file as written, unchecked. Throws a FormatError. */
export function readModelFile(path: string, root?: string): ParsedDocument {
  return parseModelText(decodeText(readBytes(path, root)), TEXT_KEYS);
}

function checkModel(given: unknown, setting: Omit<Context, "soundness"> & LoadOptions): Model {
  const { problems } = setting;
  const value = asPlainData(given);
  const soundness = checkSchema(withoutInlineRows(value), problems);
  if (!soundness.isReadable()) throw problems.failure();
  const file = value as ModelFile;
  const { time, isZoned } = readTime(file.time, { ...setting, soundness });
  const gravity = soundness.isSound("physics") ? file.physics?.gravity : undefined;
  const context = { ...setting, soundness, time, isZoned, gravity };
  const problemsBefore = problems.count;
  const split = readNetwork(file.network, context);
  const isNetworkWhole = problems.count === problemsBefore && soundness.isSound("network");
  if (split && isNetworkWhole) setting.onNetwork?.(split.network);
  const whole = isNetworkWhole ? split : undefined;
  checkSolver(file, whole?.network, context);
  const initial = readInitial(file.initial ?? {}, whole?.network, context, whole?.parent, whole?.stations);
  const boundaries = readBoundaries(file.boundaries ?? [], split, context);
  const solutes = readSolutes(file, split, context);
  const output = readOutput(file, {
    ...context,
    split,
    variables: variablesWith(solutes),
    step: time.step,
  });
  if (problems.count > 0 || !split || !initial) throw problems.failure();
  noteOddities(split.network, boundaries, problems);
  const settings = readSettings(file, time);
  return { network: split.network, initial, boundaries, solutes, ...settings, output, notes: problems.notes };
}

function isMap<Value>(value: Value): value is Value & object {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

/** Inline rows are checked with those of table files instead, so that both get the same messages. */
function withoutInlineRows(value: unknown): unknown {
  const network = (value as Partial<ModelFile> | null)?.network;
  if (!isMap(network)) return value;
  const { add } = network;
  const emptied = (table: unknown): unknown => (Array.isArray(table) ? [] : table);
  const tables = {
    nodes: emptied(network.nodes),
    conduits: emptied(network.conduits),
    node_sections: emptied(network.node_sections),
    ...(isMap(add) && { add: { ...add, nodes: emptied(add.nodes), conduits: emptied(add.conduits) } }),
  };
  return { ...(value as object), network: { ...network, ...tables } };
}
