import { existsSync, readFileSync, writeFileSync } from "node:fs";

/** Writes a generated file. With --check on the command line, fails if it is stale instead. */
export function writeGenerated(path, text) {
  if (!process.argv.includes("--check")) {
    writeFileSync(path, text);
  } else if (!existsSync(path) || readFileSync(path, "utf8") !== text) {
    console.error(`${path} is stale. Run \`npm run generate\`.`);
    process.exitCode = 1;
  }
}
