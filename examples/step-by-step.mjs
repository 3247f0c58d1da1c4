// Drives the example cave through BMI, as a coupler would: set an input, step, read an output.
import { fileURLToPath } from "node:url";
import { Estavelle } from "estavelle";

const cave = new Estavelle();
cave.initialize(fileURLToPath(new URL("cave-storm.yaml", import.meta.url)));
const ids = cave.get_node_ids();
const recharge = cave.get_value_ptr("recharge");
const outflow = cave.get_value_ptr("outflow");

for (let hour = 1; hour <= 6; hour++) {
  recharge[ids.indexOf("sink-1")] = hour === 4 ? 0.2 : 0; // m³/s: a second shower
  cave.update_until(3600 * hour);
  console.log(`hour ${hour}: the spring gives ${outflow[ids.indexOf("spring")].toFixed(3)} m³/s`);
}
console.log(cave.get_water_balance());
cave.finalize();
