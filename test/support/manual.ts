import { readFileSync } from "node:fs";
import { join } from "node:path";
import { ROOT } from "./files.js";

export const anchorOf = (heading) =>
  heading
    .toLowerCase()
    .replace(/[^\w -]/g, "")
    .replaceAll(" ", "-");

/** A page of the manual, such as `guide/running.md`. With `#anchor`, the page from that heading on. */
export function page(address) {
  const [path, anchor] = address.split("#");
  const text = readFileSync(join(ROOT, "docs", path), "utf8");
  if (!anchor) return text;
  const heading = [...text.matchAll(/^#+ (.*)/gm)].find(([, words]) => anchorOf(words) === anchor);
  if (!heading) throw new Error(`The manual has no ${address}.`);
  return text.slice(heading.index);
}

/** The code blocks in a language, from an address on. */
export function blocks(address, language) {
  return [...page(address).matchAll(new RegExp(`\`\`\`${language}\n(.*?)\`\`\``, "gs"))].map(
    ([, code]) => code,
  );
}

export const block = (address, language) => blocks(address, language)[0];
