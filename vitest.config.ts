import { defineConfig } from "vitest/config";

// The time limit only catches hangs; speed is measured by the benchmark.
export default defineConfig({
  test: { include: ["test/**/*.test.ts"], maxWorkers: "100%", testTimeout: 180_000 },
});
