import { join } from "node:path";
import { type Command, InvalidArgumentError } from "commander";
import { type ExportOptions, exportVtk } from "../../src/results/export/vtk.js";
import { FILES } from "../../src/results/run-info.js";
import { count } from "../terminal/text.js";

export function addExportCommand(program: Command): void {
  program
    .command("export")
    .description("write a run's fields into its folder as a VTK time series, for ParaView and PyVista")
    .argument("<folder>", "the results of a run")
    .option("--every <count>", "write only every so many output times, and the last", parseCount)
    .option("--variables <names>", "write only these, as in head,discharge", (text) => text.split(/[\s,]+/))
    .action((folder: string, options: ExportOptions) => {
      const times = exportVtk(folder, options);
      console.log(`Wrote ${count(times, "time")} to ${join(folder, FILES.collection)}.`);
    });
}

function parseCount(text: string): number {
  if (/^[1-9]\d*$/.test(text)) return Number(text);
  throw new InvalidArgumentError("It must be a whole number, at least 1.");
}
