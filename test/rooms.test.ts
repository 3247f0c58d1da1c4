import { readdirSync, readFileSync } from "node:fs";
import { dirname, join, posix } from "node:path";
import { expect, test } from "vitest";
import { ROOT } from "./support/files.js";

/** What each room may import, besides all that those rooms may. */
const NEIGHBOURS = {
  "src/base": ["package.json"],
  "src/physics": ["src/base"],
  "src/network": ["src/physics"],
  "src/model": ["src/network", "spec"],
  "src/formats": ["src/network"],
  "src/input": ["src/model", "src/formats"],
  "src/flow": ["src/model"],
  "src/transport": ["src/flow"],
  "src/simulation": ["src/transport", "src/formats"],
  "src/results": ["src/simulation"],
  "src/convert": ["src/input"],
  "src/starter": ["src/input"],
  bmi: ["src/results", "src/input"],
  viewer: ["src/results", "src/input"],
  cli: ["bmi", "viewer", "src/convert", "src/starter"],
};
const FULL_FOLDER = 22;

const roomOf = (file) => file.split("/", file.startsWith("src/") ? 2 : 1).join("/");
const reach = (room) => [room, ...(NEIGHBOURS[room] ?? []).flatMap(reach)];
const files = ["src", "bmi", "viewer", "cli"].flatMap((top) =>
  readdirSync(join(ROOT, top), { recursive: true })
    .map((file) => `${top}/${file.replaceAll("\\", "/")}`)
    .filter((file) => file.endsWith(".ts")),
);

test("imports point one way between the rooms", () => {
  const imports = files.flatMap((file) =>
    [...readFileSync(join(ROOT, file), "utf8").matchAll(/(?:from |import ?\(?)"(\.[^"]+)"/g)].map(
      ([, path]) => [file, posix.join(posix.dirname(file), path)],
    ),
  );
  expect(imports.length).toBeGreaterThan(files.length);
  expect(files.filter((file) => !(roomOf(file) in NEIGHBOURS))).toEqual([]);
  expect(imports.filter(([file, target]) => !reach(roomOf(file)).includes(roomOf(target)))).toEqual([]);
});

test("no folder is overfull", () => {
  const folders = files.map((file) => dirname(file));
  const count = (folder) => folders.filter((each) => each === folder).length;
  expect([...new Set(folders)].filter((folder) => count(folder) > FULL_FOLDER)).toEqual([]);
});
