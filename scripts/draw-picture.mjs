// Remakes the pictures of the viewer in docs/images. It needs a build, and Chromium.
import { execFileSync } from "node:child_process";
import { cpSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { CLI, drawn, launchChromium, startViewer } from "../test/support/browser.mjs";

const inRepository = (path) => fileURLToPath(new URL(`../${path}`, import.meta.url));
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

async function draw(picture, modelText, { title, vertical, lowEnd }) {
  writeFileSync(join(folder, "model.yaml"), modelText);
  execFileSync(process.execPath, [CLI, "run", "model.yaml", "--force"], { cwd: folder });
  const viewer = await startViewer(join(folder, "out"));
  const page = await browser.newPage({ viewport: { width: 1440, height: 920 } });
  const press = (name) => page.getByRole("button", { name, exact: true }).click();
  await page.goto(viewer.url);
  await press("About");
  await page.getByLabel("Title of the figure").fill(title);
  await press("Hydrographs");
  if (vertical) await page.getByLabel("Vertical").selectOption(vertical);
  if (lowEnd) await page.getByLabel("low end").fill(lowEnd);
  await press("Profile");
  await page.locator(".profile canvas").waitFor();
  await drawn(page);
  await page.screenshot({ path: inRepository(`docs/images/${picture}`) });
  await viewer.stop();
}

try {
  await draw("viewer.png", JSON.stringify(model), {
    title: "A storm in a generated cave",
    vertical: "×2",
    lowEnd: "0.01",
  });
  cpSync(inRepository("examples/tutorial"), folder, { recursive: true });
  const [, flood] = /```yaml\n(.*?)```/s.exec(readFileSync(inRepository("docs/start/tutorial.md"), "utf8"));
  await draw("tutorial.png", flood, { title: "A flood in the tutorial's cave" });
} finally {
  await browser.close();
  rmSync(folder, { recursive: true });
}
