import { readdirSync, readFileSync, renameSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { request } from "node:http";
import { createRequire } from "node:module";
import { join } from "node:path";
import { gunzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { openResults } from "../../src/results/read/open-results.js";
import { servePage } from "../../viewer/host/server.js";
import { estavelle, folderWith, ROOT } from "../support/files.js";
import { EAST, folderWithRun, HOSTILE, pipeModel, viewerOf } from "./support.js";

/** Unlike fetch, this sends the path and the Host header as they are given. */
function ask(url, path, options = {}) {
  return new Promise((resolve, reject) => {
    const sent = request(url, { path, ...options }, async (reply) => {
      resolve({ status: reply.statusCode, text: Buffer.concat(await reply.toArray()).toString() });
    });
    sent.on("error", reject).end();
  });
}

const datasetAt = async (url) => (await fetch(`${url}dataset`)).json();
const bytesAt = async (url) => (await fetch(url)).arrayBuffer();
const partOf = (html, id) =>
  gunzipSync(Buffer.from(new RegExp(`id="${id}">([^<]*)`).exec(html)[1], "base64"));

test("the server gives the run's values, and nothing else", async () => {
  const folder = folderWithRun();
  const viewer = await viewerOf(folder, "out");
  const { url } = viewer;
  expect(url).toMatch(/^http:\/\/127\.0\.0\.1:\d+\/$/);
  const dataset = await datasetAt(url);
  expect(dataset.network.x[0]).toBe(EAST + 0.125);
  expect(dataset.times[dataset.firstFrame]).toBe(600);
  expect(JSON.stringify(dataset)).not.toContain(folder);
  const head = dataset.fields.findIndex(({ name }) => name === "head");
  const { fields } = openResults(join(folder, "out"));
  expect(new Float32Array(await bytesAt(`${url}frame/${head}/7`))).toEqual(
    Float32Array.from(fields.frame("head", 7)),
  );
  expect(new Float64Array(await bytesAt(`${url}series/${head}/1`))).toEqual(fields.series("head", 1));

  const others = [
    "/../model.json",
    "/%2e%2e/model.json",
    "/..\\model.json",
    `/${folder}/model.json`,
    "//",
    "/%",
  ];
  const unlisted = ["/summary.json", "/cli.js", "/frame/0/11", "/frame/99/0", "/series/0/7", "/frame/0/-1"];
  for (const path of [...others, ...unlisted]) {
    expect(await ask(url, path), path).toEqual({ status: 404, text: "There is nothing here." });
  }
  for (const host of ["cave.example", "127.0.0.1.cave.example", "localhost@cave.example"]) {
    expect((await ask(url, "/dataset", { headers: { host } })).status, host).toBe(403);
  }
  expect((await ask(url, "/dataset", { headers: { host: "localhost:8000" } })).status).toBe(200);
  expect((await ask(url, "/dataset", { method: "POST" })).status).toBe(405);

  const taken = estavelle(folder, "view", "--no-open", "--port", new URL(url).port);
  expect([taken.status, taken.stderr]).toEqual([2, expect.stringContaining("it is in use")]);

  // A link that leads out of the folder is not followed, even to a sound chunk.
  const chunk = join(folder, "out/results.zarr/head/0.0");
  renameSync(chunk, join(folder, "private"));
  symlinkSync(join(folder, "private"), chunk);
  expect((await ask(url, `/frame/${head}/0`)).status).toBe(500);

  // A new run is not mixed with the old, and shows once the page is loaded again.
  writeFileSync(join(folder, "model.json"), JSON.stringify(pipeModel({ time: { end: 1200, step: 60 } })));
  rmSync(chunk);
  expect(estavelle(folder, "run", "model.json", "--force").status).toBe(0);
  expect((await ask(url, "/frame/0/0")).text).toContain("Reload the page");
  expect((await datasetAt(url)).times).toHaveLength(21);
  expect((await ask(url, "/frame/0/20")).status).toBe(200);
  expect(await viewer.stop()).toBe(0);
});

test("the server listens on loopback alone", async () => {
  const server = await servePage(() => ({ dataset: {}, readers: [] }), "", 0);
  expect(server.address().address).toBe("127.0.0.1");
  server.close();
});

test("a model is shown before any run, even with a wrong id, and so is a bare survey", async () => {
  const wrong = pipeModel({ boundaries: [{ name: "a", type: "head", nodes: ["nowhere"], value: 1 }] });
  const folder = folderWith({
    "wrong.json": wrong,
    "cave_nodes.dat": "0 0 5\n10 0 4\n20 5 3\n",
    "cave_links.dat": "1 2\n2 3\n",
  });
  const [broken, survey] = await Promise.all(
    ["wrong.json", "cave_nodes.dat"].map((file) => viewerOf(folder, file)),
  );
  const dataset = await datasetAt(broken.url);
  expect(dataset.network.nodeIds).toContain(HOSTILE);
  expect(dataset.notes).toEqual([expect.stringContaining('there is no node "nowhere"')]);
  expect(broken.errors()).toContain("Showing the network alone.");
  expect((await datasetAt(survey.url)).network).toMatchObject({ z: [5, 4, 3], from: [0, 1], to: [1, 2] });
});

test.each([
  [["nowhere"], "There is no nowhere."],
  [["."], "it holds no results"],
  [["empty.json", "--html", "empty.json"], "ends in .html"],
  [["empty.json", "--port", "http"], "whole number from 0 to 65535"],
])("view %j is refused with the reason", (args, reason) => {
  const folder = folderWith({ "empty.json": { format: 1 } });
  const { status, stderr } = estavelle(folder, "view", "--no-open", "--end-with-stdin", ...args);
  expect([status, stderr]).toEqual([2, expect.stringContaining(reason)]);
  expect(stderr).not.toContain("    at ");
  expect(readdirSync(folder)).toEqual(["empty.json"]);
});

test("the commands in the manual write a page, thinned to its size, with the licences of its libraries", () => {
  const folder = folderWith({ "model.yaml": readFileSync(join(ROOT, "examples/cave-storm.yaml")) });
  const manual = /```sh\n(.*?)```/s.exec(readFileSync(join(ROOT, "docs/guide/running.md"), "utf8"))[1];
  for (const line of manual.trim().split("\n")) {
    const args = line.split("#")[0].trim().split(/ +/).slice(1);
    const { status, stderr } = estavelle(
      folder,
      ...args,
      ...(args[0] === "view" ? ["--no-open", "--end-with-stdin"] : []),
    );
    expect(status, stderr).toBe(0);
  }
  const whole = readFileSync(join(folder, "storm.html"), "utf8");
  expect(JSON.parse(partOf(whole, "dataset")).times).toHaveLength(241);
  for (const name of ["three", "uplot"]) {
    expect(whole).toContain(
      readFileSync(join(createRequire(import.meta.url).resolve(name), "../../LICENSE"), "utf8").trim(),
    );
  }

  const { stdout } = estavelle(folder, "view", "--html", "new/small.html", "--size", "1");
  const small = readFileSync(join(folder, "new/small.html"), "utf8");
  const { times, fields, charts, notes } = JSON.parse(partOf(small, "dataset"));
  expect(Buffer.byteLength(small)).toBeLessThanOrEqual(1e6);
  expect(Buffer.byteLength(small)).toBeGreaterThan(0.85e6);
  expect(stdout).toContain(`It holds ${times.length} of 241 frames`);
  expect(notes[0]).toContain(`${times.length} of the run's 241 frames`);
  expect([times[0], times.at(-1), charts[0].times.length]).toEqual([0, 14400, 241]);
  const stored = openResults(join(folder, "out")).fields;
  const expected = times.flatMap((time) => [...stored.frame(fields[0].name, time / 60)]);
  expect(partOf(small, "field-0").equals(Buffer.from(Float32Array.from(expected).buffer))).toBe(true);
});
