// Writes the model file's types from its schema. With --check, fails if they are stale instead.
import { readFileSync, writeFileSync } from "node:fs";
import { compileFromFile } from "json-schema-to-typescript";

const source = "spec/model.schema.json";
const target = "src/model/model-file.ts";
const types = await compileFromFile(source, {
  bannerComment: `// Generated from ${source} by \`npm run generate\`. Do not edit.`,
  ignoreMinAndMaxItems: true,
});

if (!process.argv.includes("--check")) {
  writeFileSync(target, types);
} else if (readFileSync(target, "utf8") !== types) {
  console.error(`${target} is stale. Run \`npm run generate\`.`);
  process.exitCode = 1;
}
