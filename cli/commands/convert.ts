import { existsSync, mkdirSync, writeFileSync } from "node:fs";
import { basename, dirname, extname, join, resolve } from "node:path";
import type { Command } from "commander";
import { Document, isScalar, visit } from "yaml";
import { modelFromSwmm } from "../../src/convert/from-swmm.js";
import type { ConversionOptions } from "../../src/convert/losses.js";
import { modelToSwmm } from "../../src/convert/to-swmm.js";
import { type Files, networkTables, rawNetworkTables } from "../../src/convert/to-tables.js";
import { schema } from "../../src/input/common/schema.js";
import { loadModel } from "../../src/input/load.js";
import { readNetworkFile } from "../../src/input/network/network-file.js";
import { findTables } from "../../src/input/sources/file-pairs.js";
import { TABLE_PAIR } from "../../src/input/sources/network-readers.js";
import type { ModelFile } from "../../src/model/model-file.js";
import { formatNotes } from "../terminal/text.js";

interface Options extends ConversionOptions {
  readonly conduits?: string;
  readonly force?: boolean;
}

interface Conversion {
  readonly folder: string;
  readonly files: Files;
  readonly notes: readonly string[];
}

const MODEL = /\.(ya?ml|json)$/i;
const SWMM = /\.inp$/i;
const OTHER_FORMAT = /\.(csv|tsv|txt|dat|3d|plt|pl|vt[kup]|xlsx?|shp)$/i;

export function addConvertCommand(program: Command): void {
  program
    .command("convert")
    .description("turn a network into tables, a model into a SWMM file, or a SWMM file into a model")
    .argument("<source>", "a model, a SWMM .inp file, a survey, or one of a pair of tables")
    .argument("<target>", "a folder for the tables, a SWMM file (.inp), or a model (.yaml or .json)")
    .option("--conduits <file>", "the table of conduits, if its name does not pair it with that of the nodes")
    .option(
      "--accept-losses",
      "convert to or from SWMM even what the other side lacks, such as pumps, which changes the answer",
    )
    .option("--force", "replace files that are there")
    .action(convert);
}

function convert(source: string, target: string, options: Options, command: Command): void {
  const { conduits, force } = options;
  if (SWMM.test(target) && !MODEL.test(source)) {
    command.error(
      `A SWMM file is made from a model (.yaml or .json). Make one with: estavelle init ${source}`,
    );
  }
  if (OTHER_FORMAT.test(target))
    command.error(`${target} cannot be made. Name a folder for tables, a .inp file or a model.`);
  if (conduits !== undefined && (MODEL.test(source) || MODEL.test(target))) {
    command.error("--conduits goes with a table of nodes, and a folder as the target. Leave it out.");
  }
  const { folder, files, notes } = SWMM.test(target)
    ? toSwmm(source, target, options)
    : MODEL.test(target)
      ? toModel(source, target, options)
      : toTables(source, conduits, target);
  const paths = Object.keys(files).map((name) => join(folder, name));
  const input = paths.find((path) =>
    [source, conduits ?? source].some((read) => resolve(read) === resolve(path)),
  );
  if (input) command.error(`${input} is being converted, and would be lost. Choose another target.`);
  const taken = force ? [] : paths.filter((path) => existsSync(path));
  if (taken.length > 0)
    command.error(`Already there: ${taken.join(", ")}. Choose another target, or add --force.`);
  try {
    mkdirSync(folder, { recursive: true });
    for (const [name, text] of Object.entries(files))
      writeFileSync(join(folder, name), text, { flag: force ? "w" : "wx" });
  } catch (error) {
    command.error(`${target} cannot be written (${(error as Error).message}). Choose another target.`);
  }
  console.log([`Wrote ${paths.join(", ")}.`, ...formatNotes(notes)].join("\n"));
}

function toSwmm(source: string, target: string, options: Options): Conversion {
  const { text, notes } = modelToSwmm(loadModel(source), options);
  return { folder: dirname(target), files: { [basename(target)]: text }, notes };
}

function toModel(source: string, target: string, options: Options): Conversion {
  const { model, files, notes } = modelFromSwmm(source, `${basename(target, extname(target))}-`, options);
  const text = /\.json$/i.test(target) ? `${JSON.stringify(model, null, 2)}\n` : formatYaml(model, notes);
  return { folder: dirname(target), files: { [basename(target)]: text, ...files }, notes };
}

function toTables(source: string, conduits: string | undefined, folder: string): Conversion {
  if (MODEL.test(source)) {
    const { network, notes } = loadModel(source);
    return { folder, files: networkTables(network), notes };
  }
  const { rawNetwork, format, notes } = readNetworkFile(source, conduits);
  const isPair = format === TABLE_PAIR && conduits === undefined;
  const sizes = isPair && findTables(source, { folder: process.cwd() }).sizes;
  const unread = sizes ? [`${sizes} is not converted. Name it under network.node_sections as it is.`] : [];
  const files = rawNetworkTables(rawNetwork);
  const reach = schema.properties.network.properties.size_reach.default;
  const spread = `Sizes from node_sections.csv spread without limit. Set network.size_reach: ${reach} to get those of the survey.`;
  return { folder, files, notes: [...notes, ...unread, ...(files["node_sections.csv"] ? [spread] : [])] };
}

/** The notes head the file, so that they stay with it. */
function formatYaml(model: ModelFile, notes: readonly string[]): string {
  const document = new Document(model, { aliasDuplicateObjects: false });
  document.commentBefore = ["Converted from SWMM.", ...notes].map((note) => ` ${note}`).join("\n");
  visit(document, {
    Seq(_, list) {
      list.flow = list.items.every(isScalar);
    },
  });
  return document.toString({ flowCollectionPadding: false, lineWidth: 0 });
}
