// Writes the types of the model file and the protocol from their schemas. With --check, fails if they are stale.
import { compileFromFile } from "json-schema-to-typescript";
import { writeGenerated } from "./write-generated.mjs";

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
  writeGenerated(target, types);
}
