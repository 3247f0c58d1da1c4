import { decodeText, FormatError } from "../formats/files.js";
import { Inp, isSwmm, keyword } from "../formats/swmm/inp.js";
import { NODE_SECTIONS, readSwmmNetwork, type SwmmNetwork } from "../formats/swmm/network.js";
import { readTime } from "../formats/swmm/times.js";
import { formatDate } from "../formats/tables/dates.js";
import { type Context, readNamedFile } from "../input/common/context.js";
import { Problems } from "../input/common/problems.js";
import { Soundness } from "../input/common/schema.js";
import { readProperties } from "../input/sections/conduit-properties.js";
import { complainOf } from "../input/sources/survey.js";
import { networkOfSwmm, passOnNotes } from "../input/sources/swmm.js";
import type { InitialSpec, ModelFile } from "../model/model-file.js";
import { readBoundaries } from "./from-swmm-boundaries.js";
import { type Files, rawNetworkTables, sectionSpecs } from "./to-tables.js";

export interface ConvertedModel {
  readonly model: ModelFile;
  /** The tables that the model names. */
  readonly files: Files;
  /** What has no counterpart, and what was changed. */
  readonly notes: readonly string[];
}

const READ = [
  ...NODE_SECTIONS,
  "OPTIONS",
  "CONDUITS",
  "XSECTIONS",
  "CURVES",
  "COORDINATES",
  "INFLOWS",
  "DWF",
  "TIMESERIES",
  "OUTLETS",
  "PUMPS",
  "ORIFICES",
  "WEIRS",
];
/** These only draw or report. */
const WITHOUT_WATER = [
  "TITLE",
  "REPORT",
  "MAP",
  "TAGS",
  "VERTICES",
  "POLYGONS",
  "SYMBOLS",
  "LABELS",
  "BACKDROP",
  "PROFILES",
];
/** For sections that have no counterpart, m. */
const STAND_IN = { diameter: 1 };

/** A model from a SWMM file, whose tables' names start with `prefix`. Throws `invalid_model`. */
export function modelFromSwmm(file: string, prefix: string): ConvertedModel {
  const problems = new Problems();
  const context = { folder: process.cwd(), problems, soundness: new Soundness() };
  const converted = readNamedFile(context, [], file, (bytes) =>
    convert(file, decodeText(bytes), prefix, context),
  );
  if (!converted || problems.count > 0) throw problems.failure();
  return converted;
}

function convert(file: string, text: string, prefix: string, context: Context): ConvertedModel {
  const { problems } = context;
  if (!isSwmm(text)) throw new FormatError('it is not a SWMM .inp file. For a survey, use "estavelle init".');
  const inp = new Inp(text, complainOf(file, problems));
  const whole = readSwmmNetwork(inp);
  if (whole.conduits.length === 0)
    throw new FormatError("it has no [CONDUITS]. A network needs at least one.");
  const { start, end, step } = readTime(inp);
  if (end <= 0 || step <= 0)
    problems.add(file, "its run has no length. Set END_DATE, END_TIME and REPORT_STEP under [OPTIONS].");
  const { boundaries, spentNodes } = readBoundaries(inp, whole, { start, end, step }, file, context);
  const network = withoutNodes(whole, spentNodes);
  const rawNetwork = networkOfSwmm(network, file, problems);
  // Only for its checks, which then name the rows of the SWMM file.
  readProperties(rawNetwork, { defaults: STAND_IN, profiles: network.profiles }, 0, context);
  const initial = readInitial(inp, network);

  passOnNotes(inp, problems);
  const unread = inp.sectionNames.filter((name) => !READ.includes(name) && !WITHOUT_WATER.includes(name));
  if (unread.length > 0)
    problems.notes.push(`These have no counterpart, and are left out: [${unread.join("], [")}].`);
  problems.notes.push(
    "Junctions are sealed: they neither flood nor pond. SWMM's routing options do not carry over.",
  );

  const tables = rawNetworkTables(rawNetwork);
  const [nodes, conduits] = [`${prefix}nodes.csv`, `${prefix}conduits.csv`];
  const model: ModelFile = {
    format: 1,
    network: {
      nodes,
      conduits,
      ...(network.profiles.length > 0 && { sections: sectionSpecs(network.profiles) }),
      ...(network.conduits.some(({ shape }) => shape === undefined) && { defaults: STAND_IN }),
    },
    ...(initial && { initial }),
    boundaries,
    time: { start: Number.isNaN(start) ? undefined : formatDate(start), end, step },
  };
  return {
    model,
    files: { [nodes]: tables["nodes.csv"], [conduits]: tables["conduits.csv"] },
    notes: problems.notes,
  };
}

function withoutNodes(network: SwmmNetwork, dropped: ReadonlySet<number>): SwmmNetwork {
  let count = 0;
  const places = network.nodes.map((_, node) => (dropped.has(node) ? -1 : count++));
  return {
    ...network,
    nodes: network.nodes.filter((_, node) => !dropped.has(node)),
    conduits: network.conduits.map((conduit) => ({
      ...conduit,
      from: places[conduit.from],
      to: places[conduit.to],
    })),
  };
}

function readInitial(inp: Inp, network: SwmmNetwork): InitialSpec | undefined {
  const depth = network.nodes.map(({ id, kind, row }) => {
    if (kind === "DIVIDERS") inp.note("Dividers are plain junctions, as in SWMM's dynamic wave", id);
    const afterRule = { OVERFLOW: 5, CUTOFF: 6, TABULAR: 6, WEIR: 8 }[keyword(row, 3)] ?? 5;
    return kind === "OUTFALLS"
      ? 0
      : inp.number(row, kind === "DIVIDERS" ? afterRule : 3, "initial depth", inp.length, 0);
  });
  const discharge = network.conduits.map(({ row, barrels }) =>
    inp.number(row, 7, "initial flow", inp.flow / barrels, 0),
  );
  const initial = { ...(depth.some(Boolean) && { depth }), ...(discharge.some(Boolean) && { discharge }) };
  return Object.keys(initial).length > 0 ? initial : undefined;
}
