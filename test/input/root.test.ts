import { realpathSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { confinePath } from "../../src/formats/files.js";
import { loadModel } from "../../src/input/load.js";
import { folderWith } from "../support/files.js";

const NODES = "id,x,y,z\na,0,0,1\nb,10,0,0\n";
const OUTSIDE = "it is outside the root folder. Use a path inside it.";
const model = (nodes) => ({
  format: 1,
  network: { nodes, conduits: [{ from: "a", to: "b" }], defaults: { diameter: 1, roughness: 0.01 } },
  time: { end: 60 },
});

function site() {
  const top = realpathSync(
    folderWith({
      "root/nodes.csv": NODES,
      "root/..nodes.csv": NODES,
      "root/cave/model.json": model("../nodes.csv"),
      "root-2/nodes.csv": NODES,
      "root-2/model.json": model("nodes.csv"),
    }),
  );
  const root = join(top, "root");
  symlinkSync("../root-2", join(root, "away"));
  symlinkSync(join(top, "root-2/nodes.csv"), join(root, "live.csv"));
  symlinkSync(join(top, "root-2/none.csv"), join(root, "dangling.csv"));
  symlinkSync("../nodes.csv", join(root, "cave/near.csv"));
  symlinkSync("loop", join(root, "loop"));
  symlinkSync("root", join(top, "alias"));
  return { top, root };
}

test("paths start from the root, and may use .. and links inside it", () => {
  const { top, root } = site();
  const sources = ["nodes.csv", "..nodes.csv", "cave/near.csv", join(root, "nodes.csv")].map(model);
  for (const folder of [root, join(top, "alias")]) {
    for (const source of ["cave/model.json", ...sources]) {
      expect(loadModel(source, { root: folder }).network.nodeIds).toEqual(["a", "b"]);
    }
  }
});

test("a path that leaves the root gets one answer, whether or not its file exists", () => {
  const { top, root } = site();
  const folders = ["../root-2", "away", join(top, "root-2")];
  const paths = folders.flatMap((folder) => [`${folder}/nodes.csv`, `${folder}/none.csv`]);
  for (const path of [...paths, "live.csv", "dangling.csv"]) {
    expect(() => loadModel(model(path), { root })).toThrow(`${path}: ${OUTSIDE}`);
    expect(() => loadModel(path, { root })).toThrow(`${path}: ${OUTSIDE}`);
  }
  expect(() => loadModel(model("..\\root-2\\nodes.csv"), { root })).toThrow(OUTSIDE);
  expect(() => loadModel("loop", { root })).toThrow("loop of links");
  expect(() => loadModel("cave/none.json", { root })).toThrow("there is no file cave/none.json.");
});

test("a path to write need not exist yet", () => {
  const { root } = site();
  expect(confinePath("new/deep/out.bin", root)).toBe(join(root, "new/deep/out.bin"));
  for (const path of ["away/new/out.bin", "dangling.csv", "new/../../out.bin"]) {
    expect(() => confinePath(path, root)).toThrow(OUTSIDE);
  }
});
