#!/usr/bin/env node
import { Command, CommanderError } from "commander";
import { version } from "../package.json";
import { type ErrorCode, EstavelleError } from "../src/base/errors.js";
import { check } from "./commands/check.js";
import { addConvertCommand } from "./commands/convert.js";
import { addExportCommand } from "./commands/export.js";
import { addInitCommand } from "./commands/init.js";
import { addKeysCommand } from "./commands/keys.js";
import { addPrintCommand } from "./commands/print.js";
import { addRunCommand } from "./commands/run.js";
import { addServeCommand } from "./commands/serve.js";
import { addSteadyCommand } from "./commands/steady.js";
import { addViewCommand } from "./commands/view.js";
import { EXIT } from "./exit-status.js";

const BAD_INPUT: readonly ErrorCode[] = [
  "invalid_model",
  "invalid_results",
  "invalid_value",
  "results_exist",
];

const program = new Command("estavelle")
  .description("Water flow in karst conduit networks.")
  .version(version)
  .showHelpAfterError("Add --help to see the usage.")
  .addHelpText("after", "\nThe Python package adds `estavelle couple`, which runs a model with MODFLOW 6.")
  .exitOverride();

addRunCommand(program);
addSteadyCommand(program);
addExportCommand(program);

program
  .command("check")
  .description("list every problem in a model, or describe its network")
  .argument("<model>", "model file, YAML or JSON, or a survey file")
  .option("--json", "print the description as JSON")
  .action((model, options) => {
    process.exitCode = check(model, options);
  });

addInitCommand(program);
addViewCommand(program);
addServeCommand(program);
addKeysCommand(program);
addConvertCommand(program);
addPrintCommand(program);

try {
  await program.parseAsync();
} catch (error) {
  if (error instanceof CommanderError) {
    process.exitCode = error.exitCode === 0 ? EXIT.done : EXIT.badInput;
  } else if (error instanceof EstavelleError) {
    console.error(error.message);
    process.exitCode = BAD_INPUT.includes(error.code) ? EXIT.badInput : EXIT.runFailed;
  } else {
    throw error;
  }
}
