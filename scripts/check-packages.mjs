// Installs the npm tarball and the Python wheel outside the checkout, and uses each as a newcomer would.
// With --git, installs both from the repository's last commit by URL instead.
import assert from "node:assert/strict";
import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import {
  copyFileSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  writeFileSync,
} from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { createInterface } from "node:readline";
import { pathToFileURL } from "node:url";
import { preparePython, pythonIn, ROOT } from "./python-environment.mjs";

const fromGit = process.argv.includes("--git");
const GIT_URL = `git+${pathToFileURL(ROOT).href.replace(/\/$/, "")}`;
const { version } = JSON.parse(readFileSync(join(ROOT, "package.json"), "utf8"));
const { PYTHONPATH, NODE_PATH, ESTAVELLE_NODE, ...ENV } = process.env;

const NODE_USER = `
import { connect } from "estavelle";
const model = await connect(process.argv[1]);
await model.initialize("model.yaml");
await model.update();
console.log((await model.get_boundary_flows())[0].volume);
model.close();`;

const PYTHON_USER = `
import importlib.metadata, importlib.resources, estavelle
assert importlib.metadata.version("estavelle") == "${version}"
assert (importlib.resources.files("estavelle") / "py.typed").is_file()
with estavelle.Estavelle() as model:
    model.initialize("model.yaml")
    model.update()
    print(model.get_boundary_flows()[0]["volume"])`;

const scratch = mkdtempSync(join(tmpdir(), "estavelle-packages-"));
try {
  await checkNpm(newProject("npm"));
  const python = preparePython();
  if (python) await checkPython(newProject("python"), python);
} finally {
  rmSync(scratch, { recursive: true, force: true });
}

async function checkNpm(place) {
  writeFileSync(join(place.cwd, "package.json"), "{}");
  if (!fromGit) run({ ...place, cwd: ROOT }, "npm", "pack", "--silent", "--pack-destination", place.cwd);
  const source = fromGit ? GIT_URL : builtFile(place, ".tgz");
  run(place, "npm", "install", "--silent", "--prefer-offline", "--no-audit", source);
  const command = join(place.cwd, "node_modules/.bin/estavelle");
  await checkCommand(place, command);
  await whileRunning(place, command, ["serve", "--bind", "tcp://127.0.0.1:*"], (endpoint) => {
    checkFirstStep(run(place, process.execPath, "--input-type=module", "-e", NODE_USER, endpoint));
  });
  assert.match(readFileSync(join(place.cwd, "node_modules/estavelle/dist/index.d.ts"), "utf8"), /Estavelle/);
  console.log("The npm package runs a model, views and serves.");
}

async function checkPython(place, tools) {
  const uv = (...args) => run(place, tools, "-m", "uv", "--quiet", ...args);
  const python = pythonIn(join(place.cwd, "venv"));
  if (fromGit) {
    run(place, tools, "-m", "venv", "venv");
    run(place, python, "-m", "pip", "install", "--no-compile", `${GIT_URL}#subdirectory=bindings/python`);
  } else {
    uv("build", "--python", tools, "--out-dir", ".", join(ROOT, "bindings/python")); // By way of the sdist.
    uv("venv", "--python", tools, "venv");
    uv("pip", "install", "--python", python, builtFile(place, ".whl"));
  }
  const withoutNode = { ...place, env: { ...ENV, PATH: dirname(python) } };
  checkFirstStep(run(withoutNode, python, "-c", PYTHON_USER));
  await checkCommand(withoutNode, join(dirname(python), "estavelle"));
  console.log("The Python package steps a model, runs it and views it, with no Node on the PATH.");
}

async function checkCommand(place, command) {
  run(place, command, "run", "model.yaml", "--out", "out");
  const { water_balance } = JSON.parse(readFileSync(join(place.cwd, "out/summary.json"), "utf8"));
  assert(water_balance.outflow > 0 && Math.abs(water_balance.relative_error) < 1e-6);
  await whileRunning(place, command, ["view", "out", "--no-open"], async (url) => {
    assert.match(await (await fetch(url)).text(), /WebGLRenderer/);
  });
}

/** The example takes in 0.1 m³/s for a step of 10 s. */
function checkFirstStep(printed) {
  assert(Math.abs(Number(printed) - 1) < 1e-9, `The first step took in ${printed} m³.`);
}

function newProject(name) {
  const cwd = join(scratch, name);
  mkdirSync(cwd);
  copyFileSync(join(ROOT, "examples/single-conduit.yaml"), join(cwd, "model.yaml"));
  return { cwd, env: ENV };
}

function builtFile({ cwd }, ending) {
  return join(
    cwd,
    readdirSync(cwd).find((name) => name.endsWith(ending)),
  );
}

function run(place, program, ...args) {
  return execFileSync(program, args, {
    ...place,
    encoding: "utf8",
    stdio: ["ignore", "pipe", "inherit"],
    timeout: 600_000,
  });
}

/** Gives `use` the address at the end of the program's first line. */
async function whileRunning(place, program, args, use) {
  const child = spawn(program, args, { ...place, stdio: ["ignore", "pipe", "inherit"], timeout: 120_000 });
  const ended = once(child, "exit");
  try {
    const [line] = await Promise.race([once(createInterface(child.stdout), "line"), ended]);
    assert(typeof line === "string", `estavelle ${args[0]} ended with status ${line}.`);
    await use(line.split(" ").at(-1));
  } finally {
    child.kill();
    await ended;
  }
}
