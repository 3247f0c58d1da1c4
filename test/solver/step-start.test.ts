import { expect, test } from "vitest";
import { loadModel } from "../../src/model/load.js";
import { createDomain } from "../../src/solver/domain.js";
import { createHistory } from "../../src/solver/implicit/history.js";
import { StepStart } from "../../src/solver/implicit/step-start.js";
import { line, sum } from "../support/models.js";

/** Four nodes in a row, whose conduits all carried 1 m³/s over a last step of 30 s. */
function startOfStep(stored) {
  const { network, physics } = loadModel({
    network: line(3, 1, { diameter: 1, manning: 0.03 }),
    time: { end: 1 },
  });
  const domain = createDomain(network, physics);
  const history = createHistory(domain.store);
  history.stored.set(stored);
  history.meanDischarge.fill(1);
  history.steps.last = 30;
  const start = new StepStart(domain, history);
  start.prepare(30, 2);
  return start;
}

// BDF2 at equal steps: V′ − V = (V − V″)/3 + (2/3) Δt f′.
test("a third of the last step's flow is carried over", () => {
  const start = startOfStep([50, 1, 1, 0]);
  expect(start.weight).toBeCloseTo(2 / 3, 15);
  for (const [node, volume] of [40, 1, 1, 10].entries()) expect(start.volume[node]).toBeCloseTo(volume, 12);
});

test("it never carries off more than there is, all the way downstream", () => {
  const start = startOfStep([4, 1, 0, 0]);
  for (const [node, volume] of [0, 0, 0, 5].entries()) expect(start.volume[node]).toBeCloseTo(volume, 12);
  expect(sum(start.volume)).toBeCloseTo(5, 12);
  for (const [k, carried] of [4, 5, 5].entries())
    expect(30 * (1 - start.conduitWeight[k])).toBeCloseTo(carried, 12);
});
