// Remakes docs/images/viewer.png from a generated cave. It needs a build, and Chromium.
import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { CLI, drawn, launchChromium, startViewer } from "../test/support/browser.mjs";

const PICTURE = fileURLToPath(new URL("../docs/images/viewer.png", import.meta.url));
const SINKS = 24;
const storm = { times: [0, 3600, 7200], values: [0.02, 1.6, 0.02] };
const model = {
  format: 1,
  network: {
    generate: { cave: { seed: 3, length: 12_000, sinks: SINKS, loops: 40, diameter: [0.5, 1.6] } },
    defaults: { roughness: 0.03 },
  },
  boundaries: [
    {
      name: "sinks",
      type: "inflow",
      nodes: Array.from({ length: SINKS }, (_, k) => `sink-${k + 1}`),
      split: true,
      value: storm,
    },
    { name: "spring", type: "depth", nodes: ["spring"], value: 0.3 },
  ],
  time: { end: 14_400, step: 60 },
};

const folder = mkdtempSync(join(tmpdir(), "estavelle-"));
const browser = await launchChromium();
try {
  writeFileSync(join(folder, "model.json"), JSON.stringify(model));
  execFileSync(process.execPath, [CLI, "run", "model.json"], { cwd: folder });
  const viewer = await startViewer(join(folder, "out"));
  const page = await browser.newPage({ viewport: { width: 1440, height: 920 } });
  const press = (name) => page.getByRole("button", { name, exact: true }).click();
  await page.goto(viewer.url);
  await press("About");
  await page.getByLabel("Title of the figure").fill("A storm in a generated cave");
  await press("Hydrographs");
  await page.getByLabel("Vertical").selectOption("×2");
  await page.getByLabel("low end").fill("0.01");
  await press("Profile");
  await page.locator(".profile canvas").waitFor();
  await drawn(page);
  await page.screenshot({ path: PICTURE });
  await viewer.stop();
} finally {
  await browser.close();
  rmSync(folder, { recursive: true });
}
