// Writes the types of the model file and the protocol from their schemas. With --check, fails if they are stale.
import { readFileSync, writeFileSync } from "node:fs";
import { compileFromFile } from "json-schema-to-typescript";

const TARGETS = {
  "spec/model.schema.json": "src/model/model-file.ts",
  "spec/protocol.schema.json": "bmi/protocol/messages.ts",
};

for (const [source, target] of Object.entries(TARGETS)) {
  const compiled = await compileFromFile(source, {
    bannerComment: `// Generated from ${source} by \`npm run generate\`. Do not edit.`,
    ignoreMinAndMaxItems: true,
  });
  // JSON has no dates, but a model object may hold them.
  const types = compiled.replace("type DateSpec = string;", "type DateSpec = string | Date;");
  if (!process.argv.includes("--check")) {
    writeFileSync(target, types);
  } else if (readFileSync(target, "utf8") !== types) {
    console.error(`${target} is stale. Run \`npm run generate\`.`);
    process.exitCode = 1;
  }
}
