import type { Simulation } from "../../simulation/simulation.js";
import type { Transport } from "../../transport/transport.js";
import { type TableSpec, textCells, timeColumns } from "./table-spec.js";

/** None for a model without solutes. */
export function soluteTables(simulation: Simulation): TableSpec[] {
  const { transport } = simulation;
  if (!transport) return [];
  const { header, stamp } = timeColumns(simulation);
  const lines = (rows: (string | number)[][]): string =>
    rows.map((row) => `${stamp()},${row.join()}\n`).join("");
  const balances = (): [string, object][] =>
    Object.entries(transport.balances()).map(([solute, { recovery: _, ...masses }]) => [solute, masses]);
  const breakthrough: TableSpec = {
    name: "breakthrough",
    rhythm: "observation",
    header: [...header, "solute", "boundary", "concentration", "rate", "mass"],
    lines: () =>
      lines(
        transport
          .flows()
          .map((flow) => [textCells(flow.solute, flow.boundary), flow.concentration, flow.rate, flow.mass]),
      ),
  };
  const balance: TableSpec = {
    name: "solute-balance",
    rhythm: "output",
    header: [...header, "solute", ...Object.keys(balances()[0][1])],
    lines: () => lines(balances().map(([solute, masses]) => [textCells(solute), ...Object.values(masses)])),
  };
  return [breakthrough, balance, ...(transport.particles().length > 0 ? [particleTable(transport)] : [])];
}

function particleTable(transport: Transport): TableSpec {
  return {
    name: "particles",
    rhythm: "end",
    header: ["injection", "solute", "boundary", "node", "travel_time"],
    lines: () =>
      transport
        .particles()
        .flatMap(({ injection, solute, exits }) =>
          exits.flatMap(({ boundary, nodes, travel_times }) =>
            nodes.map(
              (node, k) => `${textCells(injection, solute, boundary ?? "", node)},${travel_times[k]}\n`,
            ),
          ),
        )
        .join(""),
  };
}
