import { expect } from "vitest";
import { Estavelle, EstavelleError } from "../../bmi/index.js";

export const G = 9.81;

export function start(config) {
  const model = new Estavelle();
  model.initialize(config);
  return model;
}

/** A straight conduit of `segments` pieces along x; its nodes are 0 to `segments`. */
export function line(segments, spacing, defaults, slope = 0) {
  return { generate: { line: { nodes: segments + 1, spacing, slope } }, defaults };
}

/** Nodes from [x, z] pairs, with ids from 0. */
export function nodesAt(...points) {
  return points.map(([x, z], id) => ({ id, x, y: 0, z }));
}

/** A small cave in a storm, with every kind of boundary. */
export function stormModel(seed = 3) {
  const storm = { times: [0, 900, 1800], values: [0.002, 0.2, 0.002] };
  return {
    format: 1,
    network: {
      generate: { cave: { seed, length: 700, sinks: 2, loops: 3, diameter: [0.4, 1.2] } },
      defaults: { roughness: 0.03 },
    },
    boundaries: [
      { name: "sinks", type: "inflow", nodes: ["sink-1", "sink-2"], value: storm },
      { name: "pump", type: "inflow", nodes: [5], value: -0.01 },
      { name: "drips", type: "diffuse", conduits: "all", value: 1e-6 },
      { name: "rock", type: "exchange", nodes: "all", head: 2, conductance_per_length: 1e-5 },
      { name: "spring", type: "depth", nodes: ["spring"], value: 0.3 },
    ],
    time: { end: 3600, step: 60 },
  };
}

export function runToEnd(model, afterUpdate = () => {}) {
  while (model.get_current_time() < model.get_end_time()) {
    model.update();
    afterUpdate();
  }
  return model;
}

/** All that a caller can see of a model. */
export function observe(model) {
  const names = [...model.get_input_var_names(), ...model.get_output_var_names()];
  return {
    time: model.get_current_time(),
    balance: model.get_water_balance(),
    boundaries: model.get_boundary_flows(),
    values: names.map((name) => Array.from(model.get_value(name))),
  };
}

/** The error that `call` must throw, with this code. */
export function refusal(code, call) {
  let thrown: unknown;
  try {
    call();
  } catch (error) {
    thrown = error;
  }
  expect(thrown).toBeInstanceOf(EstavelleError);
  expect(thrown.code).toBe(code);
  return thrown;
}

export function expectWithin(actual, exact, share) {
  expect(Math.abs(actual / exact - 1), `${actual} against ${exact}`).toBeLessThanOrEqual(share);
}

export function expectBalanced(model) {
  expect(Math.abs(model.get_water_balance().relative_error)).toBeLessThan(1e-6);
}

export const sum = (values) => values.reduce((total, value) => total + value, 0);
export const largest = (values) => values.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
