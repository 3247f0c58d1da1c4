import { existsSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { estavelle, folderWith, node, ROOT } from "../support/files.js";
import { block, page } from "../support/manual.js";
import { runToEnd, start } from "../support/models.js";

test.each(["../README.md", "guide/model-file.md", "science/flow.md#the-picard-scheme"])(
  "the model in %s runs",
  (path) => {
    const folder = folderWith({
      "model.yaml": block(path, "yaml"),
      "stations.csv": "id,x,y,z\nA1,0,0,415\nA2,80,0,410\nA3,90,60,412\n",
      "shots.csv": "from,to\nA1,A2\nA2,A3\n",
    });
    const model = runToEnd(start(join(folder, "model.yaml")));
    expect(model.get_boundary_flows()[0].volume).toBeCloseTo(180, 9);
    expect(Math.abs(model.get_water_balance().relative_error)).toBeLessThan(
      path.includes("picard") ? 0.01 : 1e-6,
    );
  },
);

test("the commands that make the server's keys work as written", () => {
  const folder = folderWith();
  for (const [, path] of page("reference/server.md").matchAll(/^estavelle keys (\S+)/gm))
    expect(estavelle(folder, "keys", path).status).toBe(0);
  expect(existsSync(join(folder, "keys/server.key_secret"))).toBe(true);
});

test("the BMI example runs against the built package", () => {
  const { status, stdout } = node(ROOT, "examples/step-by-step.mjs");
  expect(status).toBe(0);
  expect(stdout).toMatch(/hour 4: the spring gives 0\.21\d m³\/s/);
});
