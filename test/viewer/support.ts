import { join } from "node:path";
import { expect, onTestFinished } from "vitest";
import { startViewer } from "../support/browser.mjs";
import { estavelle, folderWith } from "../support/files.js";

export const HOSTILE = `</script><!--<img src=x onerror="window.hacked=1">&amp;`;
export const EAST = 5_400_000;
export const NORTH = 7_300_000;

/**
 * A flooded pipe, 400 m long and 1 m across, on a map whose coordinates float32 holds only to half a
 * metre. Its inflow rises evenly to 0.6 m³/s in ten minutes, and a dry shaft hangs above its middle.
 */
export function pipeModel(more = {}) {
  const ids = ["sink", "b", HOSTILE, "d", "spring"];
  const nodes = ids.map((id, k) => ({ id, x: EAST + 100 * k + 0.125, y: NORTH, z: 10 - k }));
  const shaft = [60, 90].map((z) => ({ id: `top-${z}`, x: EAST + 200, y: NORTH + z, z }));
  const conduits = ids.slice(1).map((to, k) => ({ id: `pipe-${k}`, from: ids[k], to }));
  return {
    format: 1,
    network: {
      nodes: [...nodes, ...shaft],
      conduits: [
        ...conduits,
        { from: HOSTILE, to: "top-60", diameter: 0.05 },
        { id: "attic", from: "top-60", to: "top-90" },
      ],
      defaults: { diameter: 1, manning: 0.03 },
    },
    initial: { head: 20 },
    solutes: [{ name: "dye" }],
    boundaries: [
      { name: "dose", type: "injection", nodes: ["sink"], mass: 1, time: 60, duration: 60 },
      { name: HOSTILE, type: "inflow", nodes: ["sink"], value: { times: [0, 600], values: [0, 0.6] } },
      { name: "spring", type: "head", nodes: ["spring"], value: 20 },
    ],
    time: { end: 600, step: 60 },
    output: { observe: { nodes: [HOSTILE], conduits: ["pipe-0"] } },
    ...more,
  };
}

/** A folder with model.json, and its results in `out`. */
export function folderWithRun(model = pipeModel()) {
  const folder = folderWith({ "model.json": model });
  const { status, stderr } = estavelle(folder, "run", "model.json");
  expect(status, stderr).toBe(0);
  return folder;
}

/** `estavelle view`, for the length of one test. */
export async function viewerOf(...path) {
  const viewer = await startViewer(join(...path));
  onTestFinished(viewer.stop);
  return viewer;
}
