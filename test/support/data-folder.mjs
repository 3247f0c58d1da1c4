import { existsSync } from "node:fs";
import { join, resolve } from "node:path";
import { fileURLToPath } from "node:url";

/** Real surveys and their storms, whose licences keep them out of the repository. */
export const DATA = resolve(
  process.env.ESTAVELLE_DATA ?? fileURLToPath(new URL("../../../shared", import.meta.url)),
);
export const HAS_DATA = existsSync(join(DATA, "cases"));
export const NO_DATA = "the cave data is absent; set ESTAVELLE_DATA to its folder";
