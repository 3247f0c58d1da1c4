// Starts a server and drives the example cave through it. A server elsewhere needs only `connect`.
import { fileURLToPath } from "node:url";
import { connect, serve } from "estavelle";

const root = fileURLToPath(new URL(".", import.meta.url));
const server = await serve({ bind: "tcp://127.0.0.1:*", root });
const cave = await connect(server.endpoint);
await cave.initialize("cave-storm.yaml");
const ids = await cave.get_node_ids();

for (let hour = 1; hour <= 6; hour++) {
  const [, , outflow] = await cave.batch([
    ["set_value_at_indices", "recharge", [ids.indexOf("sink-1")], [hour === 4 ? 0.2 : 0]],
    ["update_until", 3600 * hour],
    ["get_value", "outflow"],
  ]);
  console.log(`hour ${hour}: the spring gives ${outflow[ids.indexOf("spring")].toFixed(3)} m³/s`);
}
await cave.finalize();
cave.close();
await server.close();
