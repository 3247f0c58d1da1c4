import { EstavelleError } from "../../src/base/errors.js";
import { listIds } from "../../src/base/wording.js";
import { loadModel } from "../../src/input/load.js";
import { readNetworkFile } from "../../src/input/network/network-file.js";
import { sealedInlets } from "../../src/input/notes.js";
import { isNetworkFile } from "../../src/input/sources/file.js";
import type { Model } from "../../src/model/model.js";
import { describeNetwork, type NetworkDescription } from "../../src/network/describe.js";
import type { Network } from "../../src/network/network.js";
import { ORIFICE, WEIR } from "../../src/physics/structures.js";
import { Simulation } from "../../src/simulation/simulation.js";
import { EXIT } from "../exit-status.js";
import { formatNetwork } from "../terminal/network-text.js";
import { count, formatNotes, formatNumber } from "../terminal/text.js";

interface Findings {
  readonly heading: string;
  readonly description: NetworkDescription;
  readonly details: readonly string[];
  readonly notes: readonly string[];
}

export function check(path: string, { json }: { json?: boolean }): number {
  let findings: Findings;
  try {
    findings = examine(path);
  } catch (error) {
    if (json && error instanceof EstavelleError)
      console.log(JSON.stringify({ problems: error.problems }, null, 2));
    throw error;
  }
  const { heading, description, details, notes } = findings;
  if (json) console.log(JSON.stringify({ ...description, notes }, null, 2));
  else console.log([heading, ...formatNetwork(description), ...details, ...formatNotes(notes)].join("\n"));
  return EXIT.done;
}

function examine(path: string): Findings {
  let model: Model;
  try {
    model = loadModel(path);
  } catch (error) {
    // A model may have any name, so the name counts only once the file has turned out not to be one.
    if (!(error instanceof EstavelleError && isNetworkFile(path))) throw error;
    const { rawNetwork, format, notes } = readNetworkFile(path);
    const heading = `${path}: no problems, read as ${format}.`;
    return { heading, description: describeNetwork(rawNetwork), details: [], notes };
  }
  // The solver has limits of its own.
  new Simulation(model);
  const { network, boundaries, time, notes } = model;
  return {
    heading: `${path}: no problems.`,
    description: describeNetwork(network, network.properties.length, sealedInlets(network, boundaries)),
    details: [
      ...describeFittings(network),
      ...boundaries.map(
        ({ name, type, nodes }) => `  boundary ${name}: ${type} at ${count(nodes.length, "node")}`,
      ),
      ...model.solutes.flatMap(({ name, concentrations, injections }) => [
        `  solute ${name}: in the water of ${[...concentrations.keys()].join(", ") || "no boundary"}`,
        ...injections.map(
          (dose) =>
            `  injection ${dose.name}: ${formatNumber(dose.mass * dose.nodes.length)} kg of ${name} at ${formatNumber(dose.start)} s`,
        ),
      ]),
      `  runs for ${formatNumber(time.end)} s, in updates of ${formatNumber(time.step)} s`,
    ],
    notes,
  };
}

function describeFittings({ conduitIds, properties: { fittings } }: Network): string[] {
  if (!fittings) return [];
  const kinds: Record<string, (row: number) => boolean> = {
    weir: (row) => fittings.law[row] === WEIR,
    orifice: (row) => fittings.law[row] === ORIFICE,
    "one way": (row) => fittings.onlyWay[row] !== 0,
    "local loss": (row) => fittings.loss[row] > 0,
    offset: (row) => fittings.fromOffset[row] + fittings.toOffset[row] > 0,
  };
  return Object.entries(kinds).flatMap(([kind, applies]) => {
    const ids = conduitIds.filter((_, row) => applies(row));
    return ids.length > 0 ? `  ${kind}: ${listIds("conduit", ids)}` : [];
  });
}
