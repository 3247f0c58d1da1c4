import { execFileSync, spawnSync } from "node:child_process";
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { fileURLToPath } from "node:url";

export const ROOT = fileURLToPath(new URL("..", import.meta.url));
const PROJECT = join(ROOT, "bindings/python/pyproject.toml");

export const pythonIn = (venv) =>
  join(venv, process.platform === "win32" ? "Scripts/python.exe" : "bin/python");
const run = (program, ...args) => execFileSync(program, args, { cwd: ROOT, stdio: "inherit" });

/**
 * A Python that has the test dependencies: that of ESTAVELLE_VENV as it is, or else that of .venv, which is
 * made or brought up to date. Without Python it says so and returns nothing, or fails under ESTAVELLE_REQUIRE_ALL=1.
 */
export function preparePython() {
  if (process.env.ESTAVELLE_VENV) {
    const python = pythonIn(resolve(process.env.ESTAVELLE_VENV));
    if (existsSync(python)) return python;
    throw new Error(`ESTAVELLE_VENV must name a virtual environment, but there is no ${python}.`);
  }
  const venv = join(ROOT, ".venv");
  const python = pythonIn(venv);
  const stamp = join(venv, "installed-from.toml");
  const project = readFileSync(PROJECT, "utf8");
  if (existsSync(python) && existsSync(stamp) && readFileSync(stamp, "utf8") === project) return python;

  const system = findPython();
  if (!system) {
    const required = process.env.ESTAVELLE_REQUIRE_ALL === "1";
    console.error(
      `${required ? "Failed" : "Skipped"}: this needs Python 3.11 or later with venv on the PATH.`,
    );
    if (required) process.exitCode = 1;
    return undefined;
  }
  console.log("Installing the Python test dependencies into .venv");
  run(system, "-m", "venv", "--clear", venv);
  run(python, "-m", "pip", "install", "--quiet", "--disable-pip-version-check", "uv");
  const wanted = ["-r", PROJECT, "--all-extras", "--group", `${PROJECT}:test`];
  run(python, "-m", "uv", "pip", "install", "--quiet", "--python", python, ...wanted);
  writeFileSync(stamp, project);
  return python;
}

function findPython() {
  const probe = "import ensurepip, sys; sys.exit(sys.version_info < (3, 11))";
  return ["python3", "python"].find((name) => spawnSync(name, ["-c", probe]).status === 0);
}
