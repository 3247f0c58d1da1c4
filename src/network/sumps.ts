import type { Network } from "./network.js";
import { spillLevels } from "./spill-levels.js";
import { endsByNode } from "./topology.js";

/**
 * For each node, roughly what the sumps must take (m³) before its water reaches `outlet` by the lowest way.
 * A sump counts with its side passages. Infinity in other parts.
 */
export function sumpVolumes(network: Network, outlet: number): Float64Array {
  const { nodeCount, z, properties } = network;
  const exits = z.map((floor, node) => (node === outlet ? floor : Infinity));
  const { spill, next, conduit, upstream } = spillLevels(network, endsByNode(network), exits);
  const lip = new Int32Array(nodeCount).fill(outlet);
  const behindLip = new Float64Array(nodeCount);
  for (const node of upstream) {
    const row = conduit[node];
    const depth = Math.min(spill[node] - z[node], properties.height[row]);
    lip[node] = depth > 0 ? lip[next[node]] : node;
    behindLip[lip[node]] += depth * properties.width[row] * properties.length[row];
  }
  const volumes = new Float64Array(nodeCount).fill(Infinity);
  volumes[outlet] = 0;
  // A lip's own water may run back into its sump, so that counts from the lip on.
  for (const node of upstream) volumes[node] = volumes[next[node]] + behindLip[node];
  return volumes;
}
