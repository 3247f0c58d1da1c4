import { defineConfig } from "tsup";
import { viewerPage } from "./viewer/tsup.config.js";

export default defineConfig([
  {
    entry: { index: "bmi/index.ts", cli: "cli/main.ts", "model-worker": "bmi/server/model-worker.ts" },
    format: "esm",
    target: "node20",
    dts: { entry: { index: "bmi/index.ts" } },
    // The page is built at the same time.
    clean: ["!viewer.*"],
  },
  viewerPage,
]);
