import { EstavelleError } from "../src/errors.js";
import { loadModel } from "../src/model/load.js";
import type { Model } from "../src/model/model.js";
import { connectedParts } from "../src/network/topology.js";
import { Simulation } from "../src/simulation/simulation.js";
import { EXIT } from "./exit-status.js";
import { count, formatNotes, formatNumber } from "./text.js";

export function check(modelPath: string, { json }: { json?: boolean }): number {
  let model: Model;
  try {
    model = loadModel(modelPath);
    // The solver has limits of its own.
    new Simulation(model);
  } catch (error) {
    if (json && error instanceof EstavelleError)
      console.log(JSON.stringify({ problems: error.problems }, null, 2));
    throw error;
  }
  const { network, boundaries, time, notes } = model;
  const nodes = network.nodeCount;
  const conduits = network.from.length;
  const length = network.properties.length.reduce((sum, each) => sum + each, 0);
  const components = connectedParts(network).count;
  if (json) {
    console.log(JSON.stringify({ nodes, conduits, total_length: length, components, notes }, null, 2));
    return EXIT.done;
  }
  const lowest = network.z.reduce((least, floor) => Math.min(least, floor));
  const highest = network.z.reduce((most, floor) => Math.max(most, floor));
  const lines = [
    `${modelPath}: no problems.`,
    `  ${count(nodes, "node")} and ${count(conduits, "conduit")}, ${formatNumber(length)} m in all`,
    `  ${count(components, "connected part")} with ${count(conduits - nodes + components, "loop")}`,
    `  floors from ${formatNumber(lowest)} to ${formatNumber(highest)} m`,
    ...boundaries.map(
      ({ name, type, nodes }) => `  boundary ${name}: ${type} at ${count(nodes.length, "node")}`,
    ),
    `  runs for ${formatNumber(time.end)} s, in updates of ${formatNumber(time.step)} s`,
    ...formatNotes(notes),
  ];
  console.log(lines.join("\n"));
  return EXIT.done;
}
