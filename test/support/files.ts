import { spawnSync } from "node:child_process";
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { onTestFinished } from "vitest";

export const ROOT = fileURLToPath(new URL("../..", import.meta.url));

/** A folder that lasts for one test. Plain objects are written as JSON. */
export function folderWith(files = {}) {
  const folder = mkdtempSync(join(tmpdir(), "estavelle-"));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  for (const [name, content] of Object.entries(files)) {
    const isRaw = typeof content === "string" || ArrayBuffer.isView(content);
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), isRaw ? content : JSON.stringify(content));
  }
  return folder;
}

export function node(cwd, ...args) {
  return spawnSync(process.execPath, args, { cwd, encoding: "utf8", maxBuffer: 2 ** 28 });
}

/** Runs the built command. */
export function estavelle(cwd, ...args) {
  return node(cwd, join(ROOT, "dist/cli.js"), ...args);
}

export function readJson(...path) {
  return JSON.parse(readFileSync(join(...path), "utf8"));
}

/** A CSV file of numbers, by column. */
export function readColumns(...path) {
  const [header, ...rows] = readFileSync(join(...path), "utf8")
    .trim()
    .split("\n")
    .map((row) => row.split(","));
  return Object.fromEntries(header.map((name, k) => [name, rows.map((row) => Number(row[k]))]));
}
