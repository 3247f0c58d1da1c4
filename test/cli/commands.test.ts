import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { ProgressBar } from "../../cli/terminal/progress-bar.js";
import { estavelle, folderWith, ROOT, readColumns, readJson } from "../support/files.js";
import { expectWithin, line, nodesAt, runToEnd, start, stormModel } from "../support/models.js";

const pipe = (boundaries, more = {}) => ({
  network: line(3, 10, { diameter: 1, manning: 0.03 }),
  boundaries,
  time: { end: 300 },
  ...more,
});

test("run writes what a caller of update sees", () => {
  const folder = folderWith({ "model.json": stormModel() });
  const { status, stdout, stderr } = estavelle(folder, "run", "model.json", "--out", "a/b");
  expect([status, stderr]).toEqual([0, ""]);
  expect(stdout).toMatch(/spring +depth.*Withdrawals fell short/s);
  const model = start(stormModel());
  const rates = [model.get_boundary_flows()];
  runToEnd(model, () => rates.push(model.get_boundary_flows()));
  const columns = readColumns(folder, "a/b/boundaries.csv");
  expect(Object.keys(columns)).toEqual(["time", "sinks", "pump", "drips", "rock", "spring"]);
  expect(columns.time).toEqual(rates.map((_, k) => 60 * k));
  expect(columns.spring).toEqual(rates.map((flows) => flows[4].rate));
  const summary = readJson(folder, "a/b/summary.json");
  expect(summary.water_balance).toEqual(model.get_water_balance());
  expect(summary.boundaries[0]).toMatchObject({ name: "sinks", peak: 0.4, peak_time: 900 });
  expect(summary.iterations).toBeGreaterThanOrEqual(summary.steps);
  expect(summary.solver_seconds).toBeGreaterThan(0);
});

test.each([
  [{ end: 100, step: 60 }, 45, [0, 45, 90, 100]],
  [{ end: 0.9, step: 0.1 }, 0.3, [0, 0.3, 0.6, 0.9]],
  [{ end: 100, step: 500 }, undefined, [0, 100]],
])("with time %j and interval %s the rows are at %j", (time, interval, times) => {
  const folder = folderWith({ "model.json": pipe([], { time, output: { interval } }) });
  estavelle(folder, "run", "model.json");
  expect(readColumns(folder, "out/boundaries.csv").time).toEqual(times);
});

test("the examples run, and the single conduit reaches its steady flow", () => {
  const out = folderWith();
  for (const name of ["cave-storm", "single-conduit"]) {
    expect(estavelle(ROOT, "run", `examples/${name}.yaml`, "--out", join(out, name)).status).toBe(0);
    expect(Math.abs(readJson(out, name, "summary.json").water_balance.relative_error)).toBeLessThan(1e-6);
  }
  expectWithin(readColumns(out, "single-conduit/boundaries.csv").outlet.at(-1), 0.1, 1e-3);
});

test("earlier results are replaced only with --force, and other files never", () => {
  const folder = folderWith({
    "model.json": pipe([]),
    "out/summary.json": "earlier",
    "out/notes.txt": "mine",
  });
  const refused = estavelle(folder, "run", "model.json");
  expect([refused.status, readFileSync(join(folder, "out/summary.json"), "utf8")]).toEqual([2, "earlier"]);
  expect(refused.stderr).toContain("--force");
  expect(estavelle(folder, "run", "model.json", "--force").status).toBe(0);
  expect(readJson(folder, "out/summary.json").status).toBe("finished");
  expect(readFileSync(join(folder, "out/notes.txt"), "utf8")).toBe("mine");
});

test("a name stays text in a spreadsheet", () => {
  const names = ["=1+1", 'a,"b"'];
  const folder = folderWith({
    "model.json": pipe(names.map((name) => ({ name, type: "inflow", nodes: [0], value: -1 }))),
  });
  estavelle(folder, "run", "model.json");
  expect(readFileSync(join(folder, "out/boundaries.csv"), "utf8")).toMatch(
    /^time,"'=1\+1","a,""b"""\n0,0,0\n/,
  );
});

test("a failed run exits with 1 and keeps its results so far", () => {
  const value = { times: [0, 130], values: [0.01, 1e300], interpolation: "step" };
  const model = pipe([{ type: "inflow", nodes: [0], value }], { time: { end: 1e9 } });
  const folder = folderWith({ "model.json": model });
  const { status, stdout, stderr } = estavelle(folder, "run", "model.json");
  // 16.7 million times of 171 bytes.
  expect(stdout).toContain("The fields may take 3 GB");
  expect(status).toBe(1);
  expect(stderr).toMatch(/^No convergence at node/);
  expect(readColumns(folder, "out/boundaries.csv").time).toEqual([0, 60, 120]);
  expect(readJson(folder, "out/summary.json")).toMatchObject({
    status: "failed",
    time: 120,
    error: { code: "no_convergence" },
  });
});

test.each(["run", "check"])("%s lists all of a bad model's problems at once, and exits with 2", (command) => {
  const model = [
    "network:",
    "  nodes: [{id: a, x: 0, y: 0, z: 0}, {id: b, x: 9, y: 0, z: 0}]",
    "  conduits: shots.csv",
    "  defaults: {diamter: 1, roughness: -1}",
    "boundaries:",
    "  - {type: head, nodes: [c], value: {times: [5, 1], values: [1, 1]}}",
    "time: {end: -1}",
  ];
  const folder = folderWith({
    "bad.yaml": model.join("\n"),
    "shots.csv": "from,to,diameter\na,b,1\nb,x,-9999\n",
  });
  const { status, stderr } = estavelle(folder, command, "bad.yaml");
  expect(status).toBe(2);
  expect(
    stderr
      .trim()
      .split("\n")
      .map((problem) => problem.split(":")[0].trim()),
  ).toEqual([
    "The model has 7 problems",
    "bad.yaml, line 4, network.defaults.diamter",
    "bad.yaml, line 4, network.defaults.roughness",
    "bad.yaml, line 7, time.end",
    "shots.csv, row 3",
    "shots.csv, row 3",
    "bad.yaml, line 6, boundaries[0].nodes[0]",
    "bad.yaml, line 6, boundaries[0].value.times[1]",
  ]);
  expect(existsSync(join(folder, "out"))).toBe(false);
});

test.each([
  [[], 2],
  [["rnu"], 2],
  [["run"], 2],
  [["run", "model.json", "--fast"], 2],
  [["run", "absent.json"], 2],
  [["run", "."], 2],
  [["run", "model.json", "--out", "model.json"], 2],
  [["run", "model.json", "--force", "--resume"], 2],
  [["export", "."], 2],
  [["--help"], 0],
  [["--version"], 0],
])("the arguments %j exit with %i, and no stack trace", (args, expected) => {
  const { status, stdout, stderr } = estavelle(folderWith({ "model.json": pipe([]) }), ...args);
  expect(status).toBe(expected);
  expect(stdout + stderr).toMatch(/\S/);
  expect(stderr).not.toMatch(/^\s+at /m);
});

test("check describes the network", () => {
  const network = {
    nodes: nodesAt([0, 0], [3, 4], [3, 0], [50, 0]),
    conduits: [
      [0, 1],
      [1, 2],
      [2, 0],
    ].map(([from, to]) => ({ from, to })),
    defaults: { diameter: 1, manning: 0.03 },
  };
  const folder = folderWith({ "model.json": pipe([], { network }), "bad.json": { network } });
  expect(JSON.parse(estavelle(folder, "check", "model.json", "--json").stdout)).toMatchObject({
    nodes: 4,
    conduits: 3,
    total_length: 12,
    components: 2,
    notes: [expect.stringContaining("node 3")],
  });
  expect(estavelle(folder, "check", "model.json").stdout).toContain("2 connected parts with 1 loop");
  expect(JSON.parse(estavelle(folder, "check", "bad.json", "--json").stdout).problems).toHaveLength(1);
});

test("the progress bar draws on a terminal only, within its width", () => {
  const drawn = (isTTY) => {
    const writes = [];
    new ProgressBar({ isTTY, columns: 40, write: (text) => writes.push(text) }, 600).clear();
    return writes;
  };
  expect(drawn(false)).toEqual([]);
  expect(drawn(true)).toEqual([`\r${"░".repeat(30)} 0%  0 of\x1b[K`, "\r\x1b[K"]);
});
