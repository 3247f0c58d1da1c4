// Runs a model several times in this process, and prints its outflow and the CPU time of each run's stepping.
//   node hydrograph.mjs MODEL REPEATS
import { Estavelle } from "../../../dist/index.js";

function run(path) {
  const model = new Estavelle();
  model.initialize(path);
  const outflow = [];
  const flows = model.get_value("outflow");
  const began = process.cpuUsage();
  while (model.get_current_time() < model.get_end_time()) {
    model.update();
    outflow.push(model.get_value("outflow", flows).reduce((sum, flow) => sum + flow));
  }
  const { user, system } = process.cpuUsage(began);
  const balance = model.get_water_balance().relative_error;
  return { seconds: (user + system) / 1e6, outflow, balance, conduits: model.get_conduit_ids().length };
}

const runs = Array.from({ length: Number(process.argv[3]) }, () => run(process.argv[2]));
console.log(JSON.stringify({ ...runs[0], seconds: runs.map(({ seconds }) => seconds) }));
