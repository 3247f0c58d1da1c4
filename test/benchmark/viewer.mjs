// Time to draw a frame of the viewer while it plays, for a small cave and a very large one.
// Each is played twice: in full, and without the draw call, which leaves what a graphics card cannot take over.
import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { CLI, drawn, launchChromium, startViewer } from "../support/browser.mjs";

const FRAMES = 30;

function runCave(folder, conduits) {
  const model = {
    format: 1,
    network: {
      generate: { cave: { seed: 1, length: 6 * conduits, sinks: conduits / 100, loops: conduits / 100 } },
      defaults: { diameter: 1, manning: 0.03 },
    },
    initial: { head: 5000 },
    boundaries: [
      { name: "sink", type: "inflow", nodes: ["sink-1"], value: 0.1 },
      { name: "spring", type: "head", nodes: ["spring"], value: 5000 },
    ],
    time: { end: FRAMES, step: 1 },
  };
  const [file, out] = [join(folder, "model.json"), join(folder, `${conduits}`)];
  writeFileSync(file, JSON.stringify(model));
  execFileSync(process.execPath, [CLI, "run", file, "--out", out]);
  return out;
}

/** In the page: steps through the frames, and gives the median milliseconds from the slider to the picture. */
async function timeFrames(isDrawing) {
  const slider = document.querySelector(".slider");
  const canvas = document.querySelector(".figure canvas");
  if (!isDrawing) WebGL2RenderingContext.prototype.drawElementsInstanced = () => {};
  const times = [];
  for (let frame = 1; frame < slider.max; frame++) {
    const began = performance.now();
    await new Promise((resolve) => {
      const watcher = new MutationObserver(() => resolve(watcher.disconnect()));
      watcher.observe(canvas, { attributeFilter: ["aria-label"] });
      slider.value = slider.valueAsNumber === frame ? 0 : frame;
      slider.dispatchEvent(new Event("input"));
    });
    times.push(performance.now() - began);
  }
  return times.sort((one, other) => one - other)[times.length >> 1];
}

const folder = mkdtempSync(join(tmpdir(), "estavelle-"));
const browser = await launchChromium();
try {
  const rows = [];
  for (const size of [500, 50_000]) {
    const viewer = await startViewer(runCave(folder, size));
    const row = { conduits: (await (await fetch(`${viewer.url}dataset`)).json()).network.from.length };
    for (const isDrawing of [true, false]) {
      const page = await browser.newPage({ viewport: { width: 1280, height: 720 } });
      const began = performance.now();
      await page.goto(viewer.url);
      await drawn(page);
      row["opening, ms"] ??= Math.round(performance.now() - began);
      row[isDrawing ? "frame, ms" : "without the draw call, ms"] = Math.round(
        await page.evaluate(timeFrames, isDrawing),
      );
      await page.close();
    }
    await viewer.stop();
    rows.push(row);
  }
  console.table(rows);
  console.log(
    `A frame of the large cave takes ${(rows[1]["frame, ms"] / rows[0]["frame, ms"]).toFixed(1)} times as long.`,
  );
} finally {
  await browser.close();
  rmSync(folder, { recursive: true });
}
