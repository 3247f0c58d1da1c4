// Loads node and conduit tables of growing size, each in a fresh process, and fails if the cost of a row grows.
import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync, statSync, writeFileSync } from "node:fs";
import { cpus, tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";

const SIZES = [100_000, 1_000_000];
const GREATEST_GROWTH = 2;

async function measure(folder) {
  const { loadModel } = await import(pathToFileURL(join(folder, "load.cjs")).href);
  const began = process.cpuUsage();
  const network = { nodes: "nodes.csv", conduits: "conduits.csv", defaults: { roughness: 0.03 } };
  loadModel(
    { network, boundaries: [{ type: "depth", nodes: ["s0"], value: 1 }], time: { end: 60 } },
    { root: folder },
  );
  const { user, system } = process.cpuUsage(began);
  return { seconds: (user + system) / 1e6, megabytes: process.resourceUsage().maxRSS / 1024 };
}

function writeTable(path, header, count, row) {
  writeFileSync(path, `${header}\n${Array.from({ length: count }, (_, k) => row(k)).join("\n")}\n`);
  return statSync(path).size / 2 ** 20;
}

/** The package does not export the loading alone, without setting up a solver. */
async function bundleLoader(outDir) {
  const { build } = await import("tsup");
  const entry = { load: fileURLToPath(new URL("../../src/input/load.ts", import.meta.url)) };
  await build({ entry, outDir, format: "cjs", noExternal: [/./], config: false, silent: true });
}

async function loadRows(rows) {
  const folder = mkdtempSync(join(tmpdir(), "estavelle-"));
  try {
    await bundleLoader(folder);
    const place = (k) =>
      [512_000 + (k % 1000) * 3.1, 5_120_000 + k / 300, 900 + Math.sin(k)].map((m) => m.toFixed(2));
    const files =
      writeTable(join(folder, "nodes.csv"), "id,x,y,z", rows, (k) => `s${k},${place(k)}`) +
      writeTable(
        join(folder, "conduits.csv"),
        "from,to,diameter",
        rows - 1,
        (k) => `s${k},s${k + 1},1.${k % 97}`,
      );
    return {
      rows,
      files,
      ...JSON.parse(execFileSync(process.execPath, [fileURLToPath(import.meta.url), folder])),
    };
  } finally {
    rmSync(folder, { recursive: true });
  }
}

if (process.argv[2]) {
  console.log(JSON.stringify(await measure(process.argv[2])));
} else {
  const [small, large] = [await loadRows(SIZES[0]), await loadRows(SIZES[1])];
  console.log(`${cpus().length} × ${cpus()[0].model}, Node ${process.version}`);
  console.table(
    [small, large].map(({ rows, files, seconds, megabytes }) => ({
      "rows in each table": rows,
      "files, MB": Math.round(files),
      "CPU time, s": Number(seconds.toFixed(2)),
      "peak memory, MB": Math.round(megabytes),
    })),
  );
  const growth = large.seconds / large.rows / (small.seconds / small.rows);
  console.log(
    `A row of the larger costs ${growth.toFixed(2)} × one of the smaller (limit ${GREATEST_GROWTH}).`,
  );
  if (growth > GREATEST_GROWTH) process.exitCode = 1;
}
