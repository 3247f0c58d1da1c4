import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { soluteVariables } from "../../src/model/solute-variables.js";
import { estavelle, folderWith, node, ROOT, readJson } from "../support/files.js";

const page = readFileSync(join(ROOT, "docs/guide/solutes.md"), "utf8");

test("the model on the page runs, and the spring recovers its dye", () => {
  const folder = folderWith({ "model.yaml": /```yaml\n(.*?)```/s.exec(page)[1] });
  expect(estavelle(folder, "run", "model.yaml").status).toBe(0);
  const { dye, nitrate } = readJson(folder, "out/summary.json").solutes;
  expect(dye.recovery.spring).toBeCloseTo(1, 4);
  expect(nitrate.storage / nitrate.initial_storage).toBeCloseTo(4, 4);
  expect(readFileSync(join(folder, "out/particles.csv"), "utf8").match(/^dose,dye,spring,/gm)).toHaveLength(
    1000,
  );
}, 30_000);

test("the example prints what the page says, to 3%, and draws both springs in three panels", () => {
  const folder = folderWith();
  const { status, stdout } = node(folder, join(ROOT, "examples/dye-trace.mjs"));
  expect(status).toBe(0);
  const [printed, quoted] = [stdout, /```text\n(.*?)```/s.exec(page)[1]].map((text) =>
    text.match(/\d+/g).map(Number),
  );
  expect(printed).toHaveLength(quoted.length);
  for (const [k, value] of quoted.entries())
    expect(Math.abs(printed[k] - value)).toBeLessThanOrEqual(1 + 0.03 * value);
  const plot = readFileSync(join(folder, "dye-trace.svg"), "utf8");
  expect(plot.match(/<polyline points="[\d., ]+"/g)).toHaveLength(6);
}, 30_000);

test("the page lists a solute's variables as they are", () => {
  const rows = soluteVariables({ name: "NAME", immobileFraction: 0.5 }).map(
    (v) => `| \`${v.short}\` | \`${v.long}\` | ${v.units} | ${v.role} | ${v.meaning} |`,
  );
  expect(page).toContain(rows.join("\n"));
});
