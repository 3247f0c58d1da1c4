import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { VARIABLES } from "../bmi/index.js";
import { folderWith, node, ROOT } from "./support/files.js";
import { expectBalanced, runToEnd, start } from "./support/models.js";

const page = (path) => readFileSync(join(ROOT, path), "utf8");

test.each(["README.md", "docs/model-file.md"])("the model in %s runs", (path) => {
  const folder = folderWith({
    "model.yaml": /```yaml\n(.*?)```/s.exec(page(path))[1],
    "stations.csv": "id,x,y,z\nA1,0,0,415\nA2,80,0,410\nA3,90,60,412\n",
    "shots.csv": "from,to\nA1,A2\nA2,A3\n",
  });
  const model = runToEnd(start(join(folder, "model.yaml")));
  expect(model.get_boundary_flows()[0].volume).toBeCloseTo(180, 9);
  expectBalanced(model);
});

test("the BMI example runs against the built package", () => {
  const { status, stdout } = node(ROOT, "examples/step-by-step.mjs");
  expect(status).toBe(0);
  expect(stdout).toMatch(/hour 4: the spring gives 0\.21\d m³\/s/);
});

test("the page on BMI lists the variables as they are", () => {
  const rows = VARIABLES.map(
    (v) => `| \`${v.short}\` | \`${v.long}\` | ${v.location} | ${v.units} | ${v.role} | ${v.meaning} |`,
  );
  expect(page("docs/bmi.md")).toContain(rows.join("\n"));
});
