// Runs one model in this process, and prints its stepping time and peak memory as JSON.
//   node measure.mjs MODEL [BASELINE.mjs]
import { pathToFileURL } from "node:url";

const [modelPath, baselinePath] = process.argv.slice(2);

async function stepEstavelle() {
  const { Estavelle } = await import("../../dist/index.js");
  const model = new Estavelle();
  model.initialize(modelPath);
  const began = performance.now();
  while (model.get_current_time() < model.get_end_time()) model.update();
  return { seconds: (performance.now() - began) / 1000, balance: model.get_water_balance().relative_error };
}

async function stepBaseline() {
  const { simulate } = await import(pathToFileURL(baselinePath).href);
  return simulate(modelPath);
}

const { seconds, balance } = await (baselinePath ? stepBaseline() : stepEstavelle());
console.log(JSON.stringify({ seconds, balance, megabytes: process.resourceUsage().maxRSS / 1024 }));
