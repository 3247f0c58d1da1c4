import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import type { Options } from "tsup";

const BUNDLED = ["three", "uplot"];

/** The licence file of a package whose entry point lies one folder down. */
function licenceOf(name: string): string {
  const entry = createRequire(import.meta.url).resolve(name);
  return `/*! ${name}\n\n${readFileSync(join(dirname(entry), "..", "LICENSE"), "utf8")}*/`;
}

/** Builds dist/viewer.js and dist/viewer.css, which `estavelle view` puts into its page. */
export const viewerPage: Options = {
  entry: { viewer: "viewer/page/main.ts" },
  tsconfig: "viewer/tsconfig.json",
  format: "iife",
  platform: "browser",
  target: "es2022",
  noExternal: BUNDLED,
  minify: true,
  outExtension: () => ({ js: ".js" }),
  banner: { js: BUNDLED.map(licenceOf).join("\n") },
};
