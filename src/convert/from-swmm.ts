import { decodeText, FormatError } from "../formats/files.js";
import { Inp, isSwmm } from "../formats/swmm/inp.js";
import { readSwmmNetwork, type SwmmNetwork } from "../formats/swmm/network.js";
import { readTime } from "../formats/swmm/times.js";
import { accountForTheRest } from "../formats/swmm/unread-sections.js";
import { formatDate } from "../formats/tables/dates.js";
import { type Context, readNamedFile } from "../input/common/context.js";
import { Problems } from "../input/common/problems.js";
import { Soundness } from "../input/common/schema.js";
import { readProperties } from "../input/sections/conduit-properties.js";
import { complainOf } from "../input/sources/survey.js";
import { describeChanges, networkOfSwmm } from "../input/sources/swmm.js";
import type { ModelFile } from "../model/model-file.js";
import { Sections } from "../physics/sections/sections.js";
import { readBoundaries } from "./from-swmm-boundaries.js";
import { readInitial } from "./from-swmm-initial.js";
import { SwmmSeries } from "./from-swmm-series.js";
import { type ConversionOptions, notesOrRefusal } from "./losses.js";
import { type Files, rawNetworkTables, sectionSpecs } from "./to-tables.js";

export interface ConvertedModel {
  readonly model: ModelFile;
  /** The tables that the model names. */
  readonly files: Files;
  /** What has no counterpart, and what was changed. */
  readonly notes: readonly string[];
}

/** A backwater curve can be shorter than a conduit of this length, m. */
const LONG_CONDUIT = 200;
/** For sections that have no counterpart, m. */
const STAND_IN = { diameter: 1 };

/** A model from a SWMM file, whose tables' names start with `prefix`. Throws `invalid_model`. */
export function modelFromSwmm(file: string, prefix: string, options: ConversionOptions = {}): ConvertedModel {
  const problems = new Problems();
  const context = { folder: process.cwd(), problems, soundness: new Soundness() };
  const converted = readNamedFile(context, [], file, (bytes) =>
    convert(file, decodeText(bytes), prefix, context),
  );
  if (!converted || problems.count > 0) throw problems.failure();
  const { model, files, losses } = converted;
  return { model, files, notes: notesOrRefusal(losses, problems.notes, options) };
}

function convert(
  file: string,
  text: string,
  prefix: string,
  context: Context,
): Omit<ConvertedModel, "notes"> & { losses: string[] } {
  const { problems } = context;
  if (!isSwmm(text)) throw new FormatError('it is not a SWMM .inp file. For a survey, use "estavelle init".');
  const inp = new Inp(text, complainOf(file, problems));
  const whole = readSwmmNetwork(inp);
  if (whole.conduits.length === 0)
    throw new FormatError("it has no [CONDUITS], [ORIFICES] or [WEIRS]. A network needs at least one.");
  const { start, end, step } = readTime(inp);
  if (end <= 0 || step <= 0)
    problems.add(file, "its run has no length. Set END_DATE, END_TIME and REPORT_STEP under [OPTIONS].");
  // Its checks name the rows of the SWMM file.
  const properties = readProperties(
    networkOfSwmm(whole, file, problems),
    { defaults: STAND_IN, profiles: whole.profiles },
    0,
    context,
  );
  const sections = problems.count === 0 ? new Sections(properties) : undefined;
  const series = new SwmmSeries(inp, { start, end, step }, file, prefix, context);
  const { boundaries, spentNodes } = readBoundaries(inp, whole, series, sections);
  const network = withoutNodes(whole, spentNodes);
  const rawNetwork = networkOfSwmm(network, file, problems);
  const initial = readInitial(inp, network, sections);
  accountForTheRest(inp);
  problems.notes.push(...describeChanges(inp.notes));
  problems.noteAll(
    "conduit",
    network.conduits.filter(({ length }) => length > LONG_CONDUIT).map(({ id }) => id),
    `Over ${LONG_CONDUIT} m long, and not divided. Set network.max_segment_length to see whether that changes the answer`,
  );
  if (boundaries.some(({ name }) => name))
    problems.notes.push(
      "Water that rises over a node's rim leaves through a spring named flooding_ID. Remove it to seal the node.",
    );
  problems.notes.push(
    "Velocity heads are left out, as they are at SWMM's nodes. Remove physics.convection to count them, and the losses where passages narrow and widen.",
    "SWMM's routing options do not carry over.",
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
    physics: { convection: false },
    ...(initial && { initial }),
    boundaries,
    time: { start: Number.isNaN(start) ? undefined : formatDate(start), end, step },
  };
  return {
    model,
    files: { [nodes]: tables["nodes.csv"], [conduits]: tables["conduits.csv"], ...series.files },
    losses: describeChanges(inp.losses),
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
