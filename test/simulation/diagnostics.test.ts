import { expect, test } from "vitest";
import { expectWithin, G, nodesAt, refusal, start } from "../support/models.js";

/** Four separate conduits of 10 m: a full pipe, a channel, a laminar trickle and a dry pipe. */
function fourKinds() {
  return start({
    network: {
      nodes: nodesAt(
        ...[0, 1, 2, 3].flatMap((k) => [
          [20 * k, 0],
          [20 * k + 10, 0],
        ]),
      ),
      conduits: [
        { diameter: 2 },
        { shape: "rectangle", width: 2, height: 1 },
        { diameter: 0.1 },
        { diameter: 1 },
      ].map((section, k) => ({ from: 2 * k, to: 2 * k + 1, manning: 0.03, ...section })),
    },
    initial: { depth: [5, 5, 0.5, 0.5, 1, 1, 0, 0], discharge: [-Math.PI, 0.5, 1e-5, 0] },
    time: { end: 1 },
  });
}

// Re = 4·R·v/ν, and Fr = v/√(g·A/W).
test("each conduit has its Reynolds and Froude numbers and its state", () => {
  const model = fourKinds();
  const [reynolds, froude] = ["reynolds", "froude"].map((name) => [...model.get_value(name)]);
  for (const [k, exact] of [2e6, 2e6 / 3, 400 / Math.PI].entries()) expectWithin(reynolds[k], exact, 1e-6);
  expect([reynolds[3], froude[0], froude[3]]).toEqual([0, 0, 0]);
  expectWithin(froude[1], 0.5 / Math.sqrt(G * 0.5), 1e-6);
  expect([...model.get_value("pressurized")]).toEqual([1, 0, 1, 0]);
});

test("the diagnostics count the conduits, and flow focusing their volumes", () => {
  const model = fourKinds();
  const all = Math.PI * (1 + 0.0025 + 0.25) + 2;
  expect(model.get_diagnostics()).toMatchObject({ pressurized_share: 0.5, turbulent_share: 0.5 });
  expectWithin(model.get_diagnostics().flow_focusing, Math.PI / all, 1e-12);
  expectWithin(model.get_diagnostics(50).flow_focusing, (Math.PI + 2) / all, 1e-12);
  refusal("invalid_value", () => model.get_diagnostics(101));
});
