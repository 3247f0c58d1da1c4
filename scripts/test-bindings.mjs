// Runs the tests in bindings/python/tests, which drive the Python and Fortran bindings. Arguments go to pytest.
// With --lint, runs ruff and mypy on every Python file instead.
import { spawnSync } from "node:child_process";
import { preparePython, ROOT } from "./python-environment.mjs";

const CONFIG = "bindings/python/pyproject.toml";
const given = process.argv.slice(2);
const commands =
  given[0] === "--lint"
    ? [
        ["ruff", "check", "--config", CONFIG, "."],
        ["ruff", "format", "--check", "--config", CONFIG, "."],
        ["mypy", "--config-file", CONFIG, "."],
      ]
    : [["pytest", "-q", "-c", CONFIG, ...(given.length > 0 ? given : ["-n", "2", "bindings/python/tests"])]];

// Without cached bytecode, each program that a test starts would compile pandas and scipy anew.
delete process.env.PYTHONDONTWRITEBYTECODE;

const python = preparePython();
for (const command of python ? commands : []) {
  const { status } = spawnSync(python, ["-m", ...command], { cwd: ROOT, stdio: "inherit" });
  if (status !== 0) process.exitCode = 1;
}
