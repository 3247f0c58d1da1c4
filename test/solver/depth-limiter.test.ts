import { expect, test } from "vitest";
import { loadModel } from "../../src/model/load.js";
import { createDomain } from "../../src/solver/domain.js";
import { DepthLimiter } from "../../src/solver/implicit/depth-limiter.js";
import { nodesAt } from "../support/models.js";

/** The depth after one Newton change at the foot of a 1 m pipe that climbs 3 m. */
function limited(now, change) {
  const { network, physics } = loadModel({
    network: {
      nodes: nodesAt([0, 0], [10, 3]),
      conduits: [{ from: 0, to: 1 }],
      defaults: { diameter: 1, manning: 0.03 },
    },
    time: { end: 1 },
  });
  const domain = createDomain(network, physics);
  domain.state.depth[0] = now;
  domain.storage.measure(domain.state.depth);
  new DepthLimiter(domain).apply(domain.state, Float64Array.of(change, 0), 1);
  return domain.state.depth[0];
}

test.each([
  ["a small change is taken whole", 0.5, 0.01, 0.51],
  ["a fall never empties a node", 0.2, -5, 0.02],
  ["a fall from pressure stops under the crown", 2, -5, 0.98],
  ["a rise stops just over the crown", 0.7, 50, 1.02],
  ["a change that holds the room left fills the node", 0.9, 0.08, 1],
  ["a rise stops half-way up the next lip", 2, 50, 3.5],
  ["and so does a fall", 10, -8, 3.5],
])("%s", (_, now, change, expected) => {
  expect(limited(now, change)).toBeCloseTo(expected, 8);
});
