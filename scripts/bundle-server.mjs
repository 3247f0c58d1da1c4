// Writes the command line with all that it needs into a folder, for the Python wheel to carry.
// Usage, from the repository's root: node scripts/bundle-server.mjs FOLDER
import { cpSync, existsSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join, resolve } from "node:path";
import { build } from "tsup";

const out = resolve(process.argv[2]);
const dist = join(out, "dist");
const readJson = (path) => JSON.parse(readFileSync(path, "utf8"));
const folderOf = (name) =>
  createRequire(import.meta.url)
    .resolve.paths(name)
    ?.map((modules) => join(modules, name))
    .find(existsSync);

// Every library is inlined but zeromq, which finds its native addon beside its own files.
await build({ outDir: dist, dts: false, silent: true, noExternal: [/^(?!zeromq$)/] });
giveRequire();
copyZeromq();
copyLateLibraries();
writeFileSync(join(out, "package.json"), '{ "type": "module" }\n');
writeFileSync(join(out, "LICENSES.txt"), licences());

/** Inlined CommonJS libraries call `require` for Node's own modules, and an ES module has none. */
function giveRequire() {
  const line = 'const require = (await import("node:module")).createRequire(import.meta.url);\n';
  for (const name of readdirSync(dist).filter((name) => name.endsWith(".js"))) {
    const code = readFileSync(join(dist, name), "utf8");
    if (name.startsWith("viewer") || !code.includes("Dynamic require of")) continue;
    writeFileSync(join(dist, name), code.replace(/^(#!.*\n)?/, `$1${line}`));
  }
}

function copyZeromq() {
  const copy = (name, paths) => {
    for (const path of paths) cpSync(join(folderOf(name), path), join(out, "node_modules", name, path));
  };
  const zeromq = folderOf("zeromq");
  const scripts = readdirSync(join(zeromq, "lib")).filter((name) => name.endsWith(".js"));
  const addons = Object.values(readJson(join(zeromq, "build/manifest.json")));
  copy("zeromq", [
    "package.json",
    "build/manifest.json",
    ...scripts.map((name) => `lib/${name}`),
    ...addons.map((path) => `build/${path.replaceAll("\\", "/")}`),
  ]);
  copy("cmake-ts", ["package.json", "build/loader.js"]);
}

/** These are loaded only when an Ariane file is read, so the bundler does not see them. */
function copyLateLibraries() {
  for (const name of ["adm-zip", "saxes", "xmlchars"]) {
    cpSync(folderOf(name), join(out, "node_modules", name), { recursive: true });
  }
}

/** The project's licence, then that of each library that it runs on. */
function licences() {
  const texts = Object.entries(readJson("package-lock.json").packages)
    .filter(([path, { dev, optional }]) => path && !dev && !optional)
    .flatMap(([path, { version, license }]) => {
      const name = path.slice("node_modules/".length);
      const folder = folderOf(name);
      const files = folder ? readdirSync(folder).filter((file) => /^licen[cs]e/i.test(file)) : [];
      return [
        `${name} ${version} (${license})`,
        ...files.map((file) => readFileSync(join(folder, file), "utf8")),
      ];
    });
  return [readFileSync("LICENSE", "utf8"), ...texts].join("\n\n");
}
