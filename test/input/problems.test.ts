import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { Ajv } from "ajv";
import fc from "fast-check";
import { expect, test } from "vitest";
import { parse } from "yaml";
import { EstavelleError } from "../../src/base/errors.js";
import { loadModel } from "../../src/input/load.js";
import { folderWith, ROOT, readJson } from "../support/files.js";
import { nodesAt, refusal, stormModel } from "../support/models.js";

const good = () => ({
  format: 1,
  network: {
    nodes: nodesAt([0, 0], [10, 0], [10.01, 0]),
    conduits: [
      { from: 0, to: "1" },
      { from: 1, to: 2 },
    ],
    defaults: { diameter: 1, roughness: 0.03 },
  },
  initial: { depth: 0 },
  boundaries: [
    { name: "sink", type: "inflow", nodes: [0], value: { times: [0, 10], values: [0, 1] } },
    { name: "spring", type: "depth", nodes: [2], value: 0.1 },
  ],
  time: { end: 60 },
});

function edited(path, value, model = good()) {
  const keys = path.split(".");
  keys.slice(0, -1).reduce((part, key) => part[key], model)[keys.at(-1)] = value;
  return model;
}
const problemsOf = (model) => refusal("invalid_model", () => loadModel(model)).problems;
const generated = (generate) => ({ generate, defaults: good().network.defaults });

test.each([
  ["boundarys", [], /^boundarys: unknown key.*Did you mean "boundaries"/],
  ["time", { edn: 60 }, /^time.edn: .*Did you mean "end"/],
  ["time", undefined, /"time" is missing/],
  ["time.end", "1h", /^time.end: it is "1h"; it must be a date, or seconds/],
  ["time.end", Number.NaN, /^time.end: it is NaN/],
  ["time.step", 0, /^time.step: it is 0; it must be at least/],
  ["format", 2, /^format: it is 2; it must be 1/],
  ["solver", { scheme: "implict" }, /Did you mean "implicit"/],
  ["initial.head", 3, /^initial: it has depth and head/],
  ["network.defaults.diameter", -1, /^network.defaults.diameter: it is -1; it must be above 0/],
  ["network.defaults.diameter", undefined, /no diameter is given for 2 conduits/],
  ["network.defaults.roughness", undefined, /no roughness.*or manning/],
  ["network.defaults.manning", 0.03, /^network.defaults: it has both roughness and manning/],
  [
    "network.conduits.0",
    { from: 0, to: 1, manning: 0.1, roughness: 0.1 },
    /^network.conduits\[0\]: it has both/,
  ],
  ["network.conduits.0.shape", "rectangel", /Did you mean "rectangle"/],
  ["network.conduits.0.shape", "wide", /no width is given for conduit 0/],
  ["network.conduits.0.lenght", 3, /^network.conduits\[0\].lenght: .*Did you mean "length"/],
  ["network.conduits.0.id", 1, /^network.conduits\[1\]: the id "1" is also that of conduits\[0\]/],
  ["network.conduits.0.to", 1.5, /to is 1.5; it must be an id/],
  ["network.nodes", "nowhere.csv", /^network.nodes: nowhere.csv: there is no file/],
  ["network.generate", { line: { nodes: 3 } }, /both "generate" and tables/],
  ["network.max_segment_length", 1e-9, /the limit is 5000000/],
  ["network", generated({ lattice: { shape: [1e5, 1e5, 1e5] } }), /from 1 to under 5000000/],
  ["network", generated({ cave: { length: 1e12 } }), /from 1 to under 5000000/],
  ["boundaries.0.type", "inflw", /^boundaries\[0\].type: .*Did you mean "inflow"/],
  ["boundaries.0.nodes", [0, 9], /^boundaries\[0\].nodes\[1\]: there is no node "9"/],
  ["boundaries.0.nodes", [0, "0"], /listed twice/],
  ["boundaries.0.nodes", "top", /"all" or a list, such as \[top\]/],
  ["boundaries.0.value", "storm.csv", /a finite number or a map/],
  ["boundaries.0.value.times", [10, 0], /times\[1\]: 0 s follows 10 s/],
  ["boundaries.0.value.values", [1], /2 times and 1 values/],
  ["boundaries.0.value.values", [1, -9999], /values\[1\]: .*missing data/],
  ["boundaries.1.value", -1, /^boundaries\[1\].value: it is -1, but must be from 0/],
  ["boundaries.1.name", "sink", /already heads a column/],
  ["boundaries.2", { type: "head", nodes: "all", value: 1 }, /shares node 2 with "spring"/],
  ["boundaries.2", { type: "exchange", nodes: [0], head: 1 }, /add "conductance"/],
  ["boundaries.2", { type: "diffuse", conduits: [5], value: 1 }, /no conduit "5"/],
])("%s set to %j is one problem, with its place", (path, value, problem) => {
  expect(problemsOf(edited(path, value))).toEqual([expect.stringMatching(problem)]);
});

test("what is changed or looks unintended is noted", () => {
  const model = good();
  model.network.conduits.push(
    { from: 1, to: 0, width: 3, length: 1.2 },
    { from: 2, to: 2, length: 1, roughness: 30 },
  );
  expect(loadModel(model).notes).toEqual([
    "Length raised to network.min_length, 0.1 m: conduit 1.",
    "The width is not used, because the shape is circle: conduit 2.",
    expect.stringMatching(/under half the distance.*conduit 2/),
    expect.stringMatching(/itself.*conduit 3/),
    expect.stringMatching(/parallel.*conduit 2/),
    expect.stringMatching(/Roughness.*conduit 3/),
  ]);
});

test("a flood of problems is cut short, and counted", () => {
  const problems = problemsOf(
    edited(
      "boundaries.0.nodes",
      Array.from({ length: 1000 }, (_, k) => k + 3),
    ),
  );
  expect(problems).toHaveLength(201);
  expect(problems.at(-1)).toContain("800 more");
});

test("typed arrays serve as lists in a model object", () => {
  const model = edited(
    "boundaries.0.value.times",
    Float64Array.of(0, 10),
    edited("boundaries.0.nodes", Int32Array.of(0)),
  );
  expect(loadModel(model)).toEqual(loadModel(good()));
});

test.each([
  ["time: {end: 60\nnetwork: [", /not valid YAML or JSON at line \d/],
  ['{"time": {"end": 1}, "time": {"end": 2}}', /line 1, column 22: this key is given twice/],
  ["", /it is empty; it must be a map/],
  [
    `a0: &a0 [x]\n${Array.from({ length: 30 }, (_, k) => `a${k + 1}: &a${k + 1} [*a${k}, *a${k}]`).join("\n")}`,
    /alias/,
  ],
  ["[".repeat(20_000), /nested deeper/],
])("broken file %# is refused", (text, reason) => {
  expect(problemsOf(join(folderWith({ "model.yaml": text }), "model.yaml"))).toEqual([
    expect.stringMatching(reason),
  ]);
});

test("any value in any place gives a model or a list of problems", () => {
  const pathsIn = (value, above = []) =>
    typeof value === "object"
      ? Object.keys(value).flatMap((key) => [
          [...above, key].join("."),
          ...pathsIn(value[key], [...above, key]),
        ])
      : [];
  for (const make of [good, stormModel]) {
    const junk = fc.oneof(
      fc.constantFrom(null, undefined, {}, [], [null], "all", -1),
      fc.anything({ maxDepth: 1 }),
    );
    const property = fc.property(fc.constantFrom(...pathsIn(make())), junk, (path, value) => {
      try {
        loadModel(edited(path, value, make()));
      } catch (error) {
        expect(error).toBeInstanceOf(EstavelleError);
        expect(error.problems.length).toBeGreaterThan(0);
      }
    });
    fc.assert(property, { seed: 1, numRuns: 1500 });
  }
});

test("the schema as published, which editors use, accepts good models and refuses a bad one", () => {
  const validate = new Ajv({ allowUnionTypes: true }).compile(readJson(ROOT, "spec/model.schema.json"));
  const examples = readdirSync(join(ROOT, "examples")).filter((file) => file.endsWith(".yaml"));
  const models = examples.map((file) => parse(readFileSync(join(ROOT, "examples", file), "utf8")));
  for (const model of [good(), stormModel(), ...models]) expect(validate(model)).toBe(true);
  expect(validate(edited("network.conduits.0.diameter", 0))).toBe(false);
});
