import { readFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import type { Browser } from "playwright-core";
import { afterAll, test as anyTest, expect, onTestFinished } from "vitest";
import { CHROMIUM, drawn, launchChromium, NO_CHROMIUM } from "../support/browser.mjs";
import { estavelle, folderWith, ROOT } from "../support/files.js";
import { folderWithRun, HOSTILE, pipeModel, viewerOf } from "./support.js";

let browser: Browser | undefined;
afterAll(() => browser?.close());

const test = (name, body) =>
  anyTest(name, ({ skip }) =>
    CHROMIUM || process.env.ESTAVELLE_REQUIRE_ALL === "1" ? body() : skip(NO_CHROMIUM),
  );

/** A page that fails its test by any console error, injected image or request to somewhere else. */
async function open(url) {
  browser ??= await launchChromium();
  const page = await browser.newPage({ viewport: { width: 1100, height: 720 } });
  const faults = [];
  page.on("console", (message) => message.type() === "error" && faults.push(message.text()));
  page.on("pageerror", (error) => faults.push(error.message));
  page.on("request", (request) => request.url().startsWith(url) || faults.push(request.url()));
  onTestFinished(async () => {
    faults.push(...(await page.locator(".problem, img").allTextContents()));
    await page.close();
    expect(faults).toEqual([]);
  });
  await page.goto(url);
  return page;
}

const press = (page, name) => page.getByRole("button", { name, exact: true }).click();
const shows = (page, selector, text) => page.locator(selector).filter({ hasText: text }).first().waitFor();

/** Where the pipe lies in plan: its first and last pixel of a colour, and the row through them. */
function findColour(page, colour) {
  return page.locator(".figure canvas").evaluate((canvas, [red, green, blue]) => {
    const { left, top } = canvas.getBoundingClientRect();
    const { width, height, data } = canvas
      .getContext("2d")
      .getImageData(0, 0, canvas.width - 200, canvas.height);
    const found = [];
    for (let k = 0; k < width * height; k++) {
      const miss = Math.hypot(data[4 * k] - red, data[4 * k + 1] - green, data[4 * k + 2] - blue);
      if (miss < 8) found.push({ x: left + (k % width), y: top + Math.floor(k / width) });
    }
    found.sort((one, other) => one.x - other.x);
    return { count: found.length, west: found[0], east: found.at(-1) };
  }, colour);
}

const [LAMINAR, TURBULENT] = [
  [0xfb, 0xb9, 0x5b],
  [0xc9, 0x33, 0x1f],
];

async function playAndPick(page) {
  await drawn(page, "Discharge at 600 s");
  await shows(page, ".u-series", `${HOSTILE} (in)0.6 m³/s`);
  await press(page, "Plan");
  await page.getByLabel("Colour by").selectOption("Flow regime");
  await page.getByLabel("Time", { exact: true }).fill("0");
  await drawn(page, "Plan view of the cave: Flow regime at 0 s");
  expect((await findColour(page, LAMINAR)).count).toBeGreaterThan(400);
  expect((await findColour(page, TURBULENT)).count).toBe(0);
  await page.getByLabel("Speed").selectOption("×4");
  await press(page, "Play");
  await drawn(page, "at 600 s");
  const { west, east, count } = await findColour(page, TURBULENT);
  expect(count).toBeGreaterThan(400);

  const along = (share) => page.mouse.click(west.x + share * (east.x - west.x), west.y);
  await along(0.125);
  await shows(page, "h2", "Conduit pipe-0");
  await shows(page, ".u-series", /^Discharge0\.(6|59\d+) m³\/s$/);
  await along(0.5);
  expect(await page.locator("h2").textContent()).toBe(`Node ${HOSTILE}`);
  await shows(page, "h3", `Head at node ${HOSTILE}`);
  // Manning's loss over the last 200 m, and the head that speeds the water up, L·(dQ/dt)/(g·A).
  const area = Math.PI / 4;
  const head = 20 + 200 * ((0.03 * 0.6) / (area * 0.25 ** (2 / 3))) ** 2 + (200 * 0.001) / (9.81 * area);
  const shown = await page
    .locator(".u-series", { hasText: /^Head\d/ })
    .locator(".u-value")
    .textContent();
  expect(Number.parseFloat(shown)).toBeCloseTo(head, 2);
  expect(await page.evaluate(() => window.hacked)).toBeUndefined();
}

test("the served page plays, picks, draws every chart and a profile, and saves a picture", async () => {
  const page = await open((await viewerOf(folderWithRun(), "out")).url);
  await playAndPick(page);
  await press(page, "Profile from here");
  await shows(page, "h3", `Profile from ${HOSTILE} to spring, at 10 min`);
  await page.locator(".profile .u-over").hover({ position: { x: 1, y: 20 } });
  await shows(page, ".profile .u-legend", /Floor8 mCeiling9 mWater level9 mHead under pressure20\.69\d m/);
  for (const [tab, text] of [
    ["Hydrographs", `node ${HOSTILE}`],
    ["Diagnostics", "Turbulent66.67 %"],
    ["Balance", "In180 m³"],
    ["Solver", "Accepted"],
  ]) {
    await press(page, tab);
    await shows(page, "aside .u-series", text);
  }
  await press(page, "Hydrographs");
  await shows(page, "h3", "Breakthrough of dye");
  await page.getByLabel("Colour by").selectOption("Dye concentration");
  await drawn(page, "Dye concentration");
  await page.getByLabel("Colour by").selectOption("Velocity");
  await page.getByLabel("Log").check();
  await press(page, "Side");
  await page.getByLabel("Vertical").selectOption("×2");
  await drawn(page, "Side view of the cave: Velocity");

  const [download] = await Promise.all([page.waitForEvent("download"), press(page, "Save PNG")]);
  const png = readFileSync(await download.path());
  const { width } = await page.locator(".figure").boundingBox();
  expect([download.suggestedFilename(), png.readUInt32BE(16)]).toEqual(["out-velocity.png", 3 * width]);
  const saving = page.waitForEvent("download");
  await page.locator(".profile").getByText("PNG").click();
  expect(readFileSync(await (await saving).path()).readUInt32BE(20)).toBeGreaterThan(3 * 210);
});

test("the single file does the same without a server, with dates", async () => {
  const folder = folderWithRun(pipeModel({ time: { start: "2024-02-29T23:55:00Z", end: 600, step: 60 } }));
  expect(estavelle(folder, "view", "--html", "page.html").status).toBe(0);
  const page = await open(pathToFileURL(join(folder, "page.html")).href);
  await playAndPick(page);
  expect(await page.locator("output").textContent()).toBe("2024-03-01 00:05 UTC");
});

test("a network is searched by id before any run", async () => {
  const page = await open((await viewerOf(folderWith({ "model.json": pipeModel() }), "model.json")).url);
  await drawn(page, "Floor elevation");
  await page.getByLabel("Find an id").fill("<IMG");
  await press(page, `Node ${HOSTILE}`);
  await shows(page, "dd", "5400200.125 m");
  // The node is now in the middle of the view.
  await press(page, "pipe-1");
  await shows(page, "h2", "Conduit pipe-1");
  await page.locator(".surface").click();
  await shows(page, "h2", `Node ${HOSTILE}`);
});

test("results of format 1, which hold no network, show their hydrographs", async () => {
  const page = await open((await viewerOf(ROOT, "test/fixtures/format-1")).url);
  await shows(page, ".warning", "no network");
  await shows(page, "h3", "Flow at the boundaries");
});
