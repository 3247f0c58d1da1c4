import { existsSync, mkdirSync, writeFileSync } from "node:fs";
import { dirname, relative, sep } from "node:path";
import type { Command } from "commander";
import { loadModel } from "../../src/input/load.js";
import { readNetworkFile } from "../../src/input/network/network-file.js";
import { findTables } from "../../src/input/sources/file-pairs.js";
import { TABLE_PAIR } from "../../src/input/sources/network-readers.js";
import { describeNetwork } from "../../src/network/describe.js";
import { type NetworkFiles, starterModel } from "../../src/starter/starter-model.js";
import { formatNetwork } from "../terminal/network-text.js";
import { formatNotes } from "../terminal/text.js";

interface Options {
  readonly out: string;
  readonly force?: boolean;
}

export function addInitCommand(program: Command): void {
  program
    .command("init")
    .description("write a commented model for a survey, ready to run")
    .argument("<survey>", "a survey file, or a table of nodes")
    .argument("[conduits]", "the table of conduits, if its name does not pair it with that of the nodes")
    .option("-o, --out <file>", "the model file to write", "model.yaml")
    .option("--force", "replace that file if it is there")
    .action(init);
}

function init(survey: string, conduits: string | undefined, { out, force }: Options, command: Command): void {
  if (!/\.ya?ml$/i.test(out))
    command.error(`The model is YAML, which ${out} is not. End the name with .yaml.`);
  if (existsSync(out) && !force)
    command.error(`${out} is there already. Choose another --out, or add --force.`);
  const { rawNetwork, format } = readNetworkFile(survey, conduits, { link_parts: true });
  const named = Object.entries(nameFiles(survey, conduits, format));
  const files = Object.fromEntries(named.map(([key, path]) => [key, pathFrom(dirname(out), path)]));
  const { text, summary } = starterModel(rawNetwork, files);
  try {
    mkdirSync(dirname(out), { recursive: true });
    writeFileSync(out, text, { flag: force ? "w" : "wx" });
  } catch (error) {
    command.error(`${out} cannot be written (${(error as Error).message}). Choose another --out.`);
  }
  const { network, notes } = loadModel(out);
  console.log(`Wrote ${out} for ${survey}, read as ${format}.`);
  const description = formatNetwork(describeNetwork(network, network.properties.length));
  const shown = /^[\w./-]+$/.test(out) ? out : JSON.stringify(out);
  console.log([...description, ...formatNotes(notes), summary, `Next: estavelle run ${shown}`].join("\n"));
}

function nameFiles(survey: string, conduits: string | undefined, format: string): NetworkFiles {
  if (conduits !== undefined) return { nodes: survey, conduits };
  if (format !== TABLE_PAIR) return { file: survey };
  const { sizes, ...tables } = findTables(survey, { folder: process.cwd() });
  return sizes === undefined ? tables : { ...tables, node_sections: sizes };
}

/** With forward slashes, so that the model works on any system. */
function pathFrom(folder: string, path: string): string {
  return relative(folder, path.replaceAll("\\", "/")).replaceAll(sep, "/");
}
