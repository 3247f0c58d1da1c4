import type { Command } from "commander";
import { EstavelleError } from "../../src/base/errors.js";
import { FormatError } from "../../src/formats/files.js";
import { readModelFile } from "../../src/input/load.js";

/** Lets a program in another language change a model without a YAML reader that might differ from this one. */
export function addPrintCommand(program: Command): void {
  program
    .command("print")
    .description("print a model file as JSON, without checking it")
    .argument("<model>", "model file, YAML or JSON")
    .action((path: string) => {
      try {
        console.log(JSON.stringify(readModelFile(path).value ?? null));
      } catch (error) {
        if (!(error instanceof FormatError)) throw error;
        throw new EstavelleError("invalid_model", `${path}: ${error.message}`);
      }
    });
}
