import { existsSync, readdirSync, readFileSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { Estavelle, openResults } from "../../bmi/index.js";
import { estavelle, folderWith } from "../support/files.js";
import { nodesAt, refusal, runToEnd, start, stormModel } from "../support/models.js";
import { contentOf, pipeStorm } from "../support/results.js";

function recording(config, folder = folderWith()) {
  const model = start(config);
  model.start_recording(folder);
  return { model, folder };
}

test("every output, table and observation holds what the caller saw", () => {
  const observe = { nodes: ["spring", 5], conduits: [3], variables: ["head", "discharge", "volume"] };
  const output = { variables: "all", percentile: 80, observe };
  const { model, folder } = recording({ ...stormModel(), time: { end: 900 }, output });
  const outputs = model.get_variables().filter(({ role }) => role !== "input");
  const look = () => ({
    values: Object.fromEntries(outputs.map(({ short }) => [short, [...model.get_value(short)]])),
    balance: model.get_water_balance(),
    diagnostics: model.get_diagnostics(80),
  });
  const seen = [look()];
  runToEnd(model, () => model.record() && seen.push(look()));
  const summary = model.stop_recording();

  const results = openResults(folder);
  const { fields } = results;
  expect(results.summary).toEqual(summary);
  expect([...fields.times]).toEqual(seen.map((_, k) => 60 * k));
  expect(fields.network.nodeIds).toEqual(model.get_node_ids());
  expect(fields.network.z).toEqual(model.get_grid_z(0));
  expect(fields.variables.map(({ name, units }) => [name, units])).toEqual(
    outputs.map((v) => [v.short, v.units]),
  );
  for (const { short } of outputs) {
    expect(seen.map((_, k) => fields.frame(short, k).join())).toEqual(
      seen.map(({ values }) => values[short].join()),
    );
  }
  for (const name of ["balance", "diagnostics"]) {
    const table = results.table(name);
    for (const key of Object.keys(seen[0][name]))
      expect([...table.get(key)]).toEqual(seen.map((s) => s[name][key]));
  }
  expect(results.table("diagnostics").get("steps").at(-1)).toBe(summary.steps);
  const observations = results.observations();
  expect(observations.map(({ variable, id }) => `${variable} ${id}`)).toEqual([
    "head spring",
    "head 5",
    "volume spring",
    "volume 5",
    "discharge 3",
  ]);
  for (const { variable, location, id, values } of observations) {
    const row = (location === "node" ? model.get_node_ids() : model.get_conduit_ids()).indexOf(id);
    expect([...values]).toEqual(seen.map(({ values }) => values[variable][row]));
    expect(values).toEqual(fields.series(variable, row));
  }
});

test("a caller who steps to each time that is due gets the files of `run`", () => {
  const config = pipeStorm({ time: { end: 400, step: 400 } });
  const cwd = folderWith({ "model.json": config });
  estavelle(cwd, "run", "model.json");
  const { model, folder } = recording(config);
  while (model.get_current_time() < 400) model.update_until(Math.min(400, model.record()));
  model.finalize();
  const [stepped, run] = [folder, join(cwd, "out")].map((path) => ({
    ...contentOf(path),
    "run-info.json": "",
  }));
  expect(stepped).toEqual(run);
  const results = openResults(folder);
  expect([...results.fields.times]).toEqual([0, 60, 120, 180, 240, 300, 360, 400]);
  expect([...results.observations()[0].times]).toEqual([0, 45, 90, 135, 180, 225, 270, 315, 360, 400]);
});

test("steps that miss the output times are written as they come, and can be read at once", () => {
  const { model, folder } = recording(
    pipeStorm({ output: { interval: 60, variables: ["recharge", "head"] } }),
  );
  for (const time of [50, 70, 70, 110, 250, 260]) {
    model.set_value_at_indices("recharge", [2], [time / 1e4]);
    model.update_until(time);
    model.record();
  }
  const { fields, summary } = openResults(folder);
  expect([summary, [...fields.times], [...fields.series("recharge", 2)]]).toEqual([
    undefined,
    [0, 70, 250],
    [0, 0.007, 0.025],
  ]);
  model.finalize();
  expect(openResults(folder).summary).toMatchObject({ status: "interrupted", time: 260 });
});

test("a step that is tried again is recorded once, and going back behind the results is refused", () => {
  const { model, folder } = recording(pipeStorm({ output: {} }));
  const state = model.save_state();
  model.update();
  model.load_state(state);
  model.update();
  model.record();
  model.load_state(state);
  expect(refusal("invalid_value", () => model.record()).message).toContain("already reach 30 s");
  model.stop_recording();
  expect([...openResults(folder).fields.times]).toEqual([0, 30]);
});

test("single precision rounds the fields, and no variables leave just the network", () => {
  const single = recording(pipeStorm({ initial: { depth: 0.1 }, output: { precision: "single" } }));
  const heads = single.model.get_value("head");
  expect(openResults(single.folder).fields.frame("head", 0)).toEqual(heads.map(Math.fround));
  const none = recording(pipeStorm({ output: { variables: [] } }));
  const { fields } = openResults(none.folder);
  expect(fields.network.nodeCount).toBe(5);
  expect(refusal("unknown_variable", () => fields.frame("head", 0)).message).toContain("output.variables");
  for (const { model } of [single, none]) model.finalize();
});

test("ids that look like formulas stay text, and dates stand beside the times", () => {
  const ids = ["=HYPERLINK(1)", '-2,"b"'];
  const { model, folder } = recording({
    network: {
      nodes: nodesAt([0, 1], [9, 1]).map((node, k) => ({ ...node, id: ids[k] })),
      conduits: [{ from: ids[0], to: ids[1], diameter: 1, manning: 0.03 }],
    },
    time: { start: "2024-03-01T06:00:00+02:00", end: 60 },
    output: { observe: { nodes: "all", variables: ["head"] } },
  });
  model.finalize();
  expect(readFileSync(join(folder, "observations.csv"), "utf8").split("\n")).toEqual([
    "time,date,location,id,variable,value,units",
    `0,2024-03-01T04:00:00.000Z,node,"'=HYPERLINK(1)",head,1,m`,
    `0,2024-03-01T04:00:00.000Z,node,"'-2,""b""",head,1,m`,
    "",
  ]);
  expect(
    openResults(folder)
      .observations()
      .map(({ id }) => id),
  ).toEqual(ids);
});

test.each([
  [{ variables: ["haed"] }, /output.variables\[0\]: there is no variable "haed". Did you mean "head"/],
  [{ variables: "head" }, /output.variables: .*a list, such as \[head\]/],
  [{ observe: { nodes: [9] } }, /output.observe.nodes\[0\]: there is no node "9"/],
  [{ observe: { interval: 5 } }, /output.observe: add "nodes" or "conduits"/],
  [{ observe: { conduits: [1], variables: ["head"] } }, /output.observe.conduits: none of the observed/],
  [{ observe: [1] }, /output.observe: it is a list/],
  [null, /output: it is empty/],
])("the output %j is refused", (output, message) => {
  expect(refusal("invalid_model", () => start(pipeStorm({ output }))).problems).toEqual([
    expect.stringMatching(message),
  ]);
});

test("calls out of order are refused, and leave the recording as it was", () => {
  const model = start(pipeStorm());
  const folder = folderWith();
  refusal("not_applicable", () => model.record());
  refusal("invalid_value", () => model.start_recording(folder, "yes"));
  model.start_recording(folder);
  refusal("not_applicable", () => model.start_recording(folderWith()));
  refusal("invalid_model", () => model.initialize({}));
  expect(model.stop_recording().status).toBe("finished");
  refusal("results_exist", () => model.start_recording(folder));
});

test("a write that fails ends the recording, and not the model", () => {
  const { model, folder } = recording(pipeStorm({ time: { end: 60 }, output: {} }));
  rmSync(join(folder, "results.zarr/head"), { recursive: true });
  writeFileSync(join(folder, "results.zarr/head"), "in the way");
  refusal("output_failed", () => {
    for (let step = 0; step < 20; step++) model.update_until(model.record());
  });
  expect(openResults(folder).summary).toMatchObject({ status: "failed", error: { code: "output_failed" } });
  model.update();
  refusal("not_applicable", () => model.record());
});

test("under a root, neither a path nor a link lets results out", () => {
  const base = folderWith({
    "root/out/notes.txt": "",
    "outside/kept.csv": "kept",
    "outside/head/0.0": "kept",
  });
  const [root, outside] = ["root", "outside"].map((name) => join(base, name));
  const before = contentOf(outside);
  symlinkSync(outside, join(root, "door"));
  const model = new Estavelle({ root });
  model.initialize(pipeStorm());
  for (const folder of ["../outside", outside, "door", "door/new", ""]) {
    refusal("invalid_value", () => model.start_recording(folder, true));
  }
  model.start_recording("out");
  model.stop_recording();
  for (const [name, target] of Object.entries({ "results.zarr": "", "boundaries.csv": "kept.csv" })) {
    rmSync(join(root, "out", name), { recursive: true });
    symlinkSync(join(outside, target), join(root, "out", name));
  }
  model.start_recording("out", true);
  model.finalize();
  expect([contentOf(outside), readdirSync(outside).length]).toEqual([before, 2]);
  expect(existsSync(join(root, "out/results.zarr/.zmetadata"))).toBe(true);
});
