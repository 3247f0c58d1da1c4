import { defineConfig } from "tsup";

export default defineConfig({
  entry: { index: "bmi/index.ts", cli: "cli/main.ts", "model-worker": "bmi/server/model-worker.ts" },
  format: "esm",
  target: "node20",
  dts: { entry: { index: "bmi/index.ts" } },
  clean: true,
});
