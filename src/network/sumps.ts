import FlatQueue from "flatqueue";
import type { Network } from "./network.js";
import { endsByNode, farNode } from "./topology.js";

/**
 * For each node, roughly what the sumps must take (m³) before its water reaches `outlet` by the lowest way.
 * A sump counts with its side passages. Infinity in other parts.
 */
export function sumpVolumes(network: Network, outlet: number): Float64Array {
  const { nodeCount, z, properties } = network;
  const { start, ends } = endsByNode(network);
  const spill = new Float64Array(nodeCount).fill(Infinity);
  const [onward, lip] = [0, 1].map(() => new Int32Array(nodeCount).fill(outlet));
  const behindLip = new Float64Array(nodeCount);
  const reached: number[] = [];
  const queue = new FlatQueue<number>();
  spill[outlet] = z[outlet];
  for (let node: number | undefined = outlet; node !== undefined; node = queue.pop()) {
    for (const end of ends.subarray(start[node], start[node + 1])) {
      const [other, conduit] = [farNode(network, end), end >> 1];
      if (spill[other] < Infinity) continue;
      spill[other] = Math.max(spill[node], z[other]);
      onward[other] = node;
      reached.push(other);
      queue.push(other, spill[other]);
      const depth = Math.min(spill[other] - z[other], properties.height[conduit]);
      lip[other] = depth > 0 ? lip[node] : other;
      behindLip[lip[other]] += depth * properties.width[conduit] * properties.length[conduit];
    }
  }
  const volumes = new Float64Array(nodeCount).fill(Infinity);
  volumes[outlet] = 0;
  // A lip's own water may run back into its sump, so that counts from the lip on.
  for (const node of reached) volumes[node] = volumes[onward[node]] + behindLip[node];
  return volumes;
}
