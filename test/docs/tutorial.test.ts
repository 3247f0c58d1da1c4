import { cpSync, existsSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { estavelle, folderWith, ROOT, readColumns, readJson } from "../support/files.js";
import { block, blocks } from "../support/manual.js";

const STEPS = "start/tutorial.md#1-check-the-survey";
const numbersIn = (text) => text.match(/\d[\d,]*(\.\d+)?/g).map((each) => Number(each.replaceAll(",", "")));

function tutorialFolder(flood = block(STEPS, "yaml")) {
  const folder = folderWith();
  cpSync(join(ROOT, "examples/tutorial"), folder, { recursive: true });
  writeFileSync(join(folder, "flood.yaml"), flood);
  return folder;
}

function floodIn(folder) {
  const [stream, inlet, spring] = readJson(folder, "flood/summary.json").boundaries;
  return { stream, inlet, spring, depth: Math.max(...readColumns(folder, "flood/observations.csv").value) };
}

test("the tutorial's commands run in turn, and give what it says", () => {
  const folder = tutorialFolder();
  const printed = blocks(STEPS, "sh")
    .flatMap((code) => code.trim().split("\n"))
    .map((command) => {
      const [program, ...words] = command.split(" ");
      const unattended = words[0] === "view" ? ["--no-open", "--end-with-stdin"] : [];
      const { status, stdout, stderr } = estavelle(folder, ...words, ...unattended);
      expect([program, status], stderr).toEqual(["estavelle", 0]);
      return stdout;
    })
    .join("");

  const [description, summary] = blocks(STEPS, "text");
  expect(printed).toContain(description);
  const actual = numbersIn(/^ {2}boundary .*?\n\n/ms.exec(printed)[0]);
  expect(actual).toHaveLength(numbersIn(summary).length);
  for (const [k, quoted] of numbersIn(summary).entries()) expect(actual[k] / quoted).toBeCloseTo(1, 1);

  const { stream, spring, depth } = floodIn(folder);
  expect([stream.peak, stream.peak_time]).toEqual([1.2, 7200]);
  expect(spring.peak).toBeLessThan(stream.peak);
  expect(spring.peak_time).toBeGreaterThan(stream.peak_time);
  expect(depth).toBeGreaterThan(3);
  expect(readColumns(folder, "flood/boundaries.csv").spring).toHaveLength(361);
  expect(existsSync(join(folder, "flood.html"))).toBe(true);
}, 120_000);

test("rougher walls change the depth far more than the spring's peak, as the tutorial says", () => {
  const [before, after] = ["0.03", "0.09"].map((roughness) => {
    const folder = tutorialFolder(block(STEPS, "yaml").replace("roughness: 0.03", `roughness: ${roughness}`));
    expect(estavelle(folder, "run", "flood.yaml", "--out", "flood").status).toBe(0);
    return floodIn(folder);
  });
  expect(after.depth / before.depth - 1).toBeGreaterThan(
    3 * Math.abs(after.spring.peak / before.spring.peak - 1),
  );
}, 60_000);
