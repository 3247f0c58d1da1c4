import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join, posix } from "node:path";
import { expect, test } from "vitest";
import { parse } from "yaml";
import { ROOT, readJson } from "../support/files.js";
import { anchorOf } from "../support/manual.js";

const MOST_PAGES = 20;
const read = (path) => readFileSync(join(ROOT, path), "utf8");
const exists = (path) => existsSync(join(ROOT, path));
const filesUnder = (top, pattern) =>
  readdirSync(join(ROOT, top), { recursive: true })
    .map((file) => `${top}/${file.replaceAll("\\", "/")}`)
    .filter((file) => pattern.test(file));

const manual = filesUnder("docs", /\.md$/);
const pages = ["README.md", ...manual];
const links = pages.flatMap((from) =>
  [...read(from).matchAll(/\[([^\]]*)\]\((?!https?:)([^)#\s]*)(?:#([^)]+))?\)/g)].map(
    ([, text, file, anchor]) => ({ from, text, anchor, to: file ? posix.join(from, "..", file) : from }),
  ),
);

function isBroken({ to, anchor }) {
  if (!exists(to)) return true;
  return anchor && ![...read(to).matchAll(/^#+ (.*)/gm)].some(([, heading]) => anchorOf(heading) === anchor);
}

test("the manual is short, and has five parts", () => {
  expect(manual.length).toBeLessThanOrEqual(MOST_PAGES);
  expect(new Set(manual.map((path) => posix.dirname(path)))).toEqual(
    new Set(["start", "guide", "science", "reference", "development"].map((part) => `docs/${part}`)),
  );
});

test("every link leads to a file, and to a heading in it", () => {
  expect(links.filter(isBroken)).toEqual([]);
});

test("the README lists every page, and every picture is shown", () => {
  const listed = links.filter(({ from }) => from === "README.md").map(({ to }) => to);
  expect(manual.filter((path) => !listed.includes(path))).toEqual([]);
  expect(filesUnder("docs/images", /./).filter((path) => !links.some(({ to }) => to === path))).toEqual([]);
});

test("a function or class that is linked to a file is declared there", () => {
  const named = links.filter(({ text, to }) => /^`\w+`$/.test(text) && /\.(ts|py)$/.test(to));
  const isDeclared = ({ text, to }) => {
    const name = text.slice(1, -1);
    const method = `^  (private |protected |override )*${name}\\(.*[{(]$`;
    return exists(to) && new RegExp(`(function|class|const|def) ${name}\\b|${method}`, "m").test(read(to));
  };
  expect(named.length).toBeGreaterThan(20);
  expect(named.filter((link) => !isDeclared(link))).toEqual([]);
});

test("the source paths that the manual names exist", () => {
  const paths = pages.flatMap((path) =>
    [
      ...read(path).matchAll(
        /(?<=[` ])(?:src|bmi|cli|viewer|bindings|spec|scripts|test|examples)\/[\w./-]*\w/g,
      ),
    ]
      .map(([named]) => named)
      .filter((named) => !named.startsWith("bindings/fortran/build")),
  );
  expect(paths.length).toBeGreaterThan(20);
  expect(paths.filter((path) => !exists(path))).toEqual([]);
});

test("the pages that the source names exist", () => {
  const folders = ["src", "bmi", "cli", "viewer", "spec", "scripts", "examples", "bindings/python/src"];
  const mentions = folders
    .flatMap((top) => filesUnder(top, /\.(ts|mjs|json|yaml|py)$/))
    .flatMap((from) =>
      [...read(from).matchAll(/(docs\/[\w/-]+\.md)(?:#([\w-]+))?/g)].map(([, to, anchor]) => ({
        from,
        to,
        anchor,
      })),
    );
  expect(mentions).not.toEqual([]);
  expect(mentions.filter(isBroken)).toEqual([]);
});

test("the model page has a row for every type of boundary", () => {
  const rows = read("docs/guide/model-file.md")
    .match(/^\| `.*? \|/gm)
    .join("");
  const { oneOf } = readJson(ROOT, "spec/model.schema.json").definitions.boundary;
  const types = oneOf.map(({ properties }) => properties.type.const);
  expect(types.filter((type) => !rows.includes(`\`${type}\``))).toEqual([]);
});

test("the citation is of this release", () => {
  const { version, license } = readJson(ROOT, "package.json");
  expect(parse(read("CITATION.cff"))).toMatchObject({ version, license });
});
