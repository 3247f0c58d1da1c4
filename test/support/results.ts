import { readdirSync, readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { line } from "./models.js";

/** A storm through a short sloping pipe, whose nodes are 0 to 4. */
export function pipeStorm(more = {}) {
  const storm = { times: [0, 300, 600], values: [0.01, 0.8, 0.01] };
  return {
    network: line(4, 20, { diameter: 0.6, roughness: 0.03 }, 0.01),
    boundaries: [
      { name: "sink", type: "inflow", nodes: [0], value: storm },
      { name: "spring", type: "depth", nodes: [4], value: 0.2 },
    ],
    time: { end: 900, step: 30 },
    output: { interval: 60, observe: { nodes: [0, 3], conduits: [1], interval: 45 } },
    ...more,
  };
}

/** Every file under a folder, as text, but for the time that the solver took. */
export function contentOf(...path) {
  const folder = join(...path);
  const files = readdirSync(folder, { recursive: true }).filter((name) =>
    statSync(join(folder, name)).isFile(),
  );
  const read = (name) => readFileSync(join(folder, name), "latin1").replace(/"solver_seconds": .*/, "");
  return Object.fromEntries(files.map((name) => [name, read(name)]));
}

/** The same storm, with dye and particles put in at the sink. */
export function dyeTrace(more = {}) {
  const dose = { name: "dose", type: "injection", nodes: [0], mass: 0.5, time: 100, particles: 20 };
  return pipeStorm({ solutes: [{ name: "dye" }], boundaries: [...pipeStorm().boundaries, dose], ...more });
}
