import { stringify } from "yaml";
import { formatCsvRow } from "../formats/tables/delimited.js";
import type { RawNetwork } from "../input/common/raw-network.js";
import { LAWS } from "../input/sections/fittings.js";
import type { SectionSpec } from "../model/model-file.js";
import type { Fittings } from "../network/fittings.js";
import type { Graph, Network, Nodes } from "../network/network.js";
import { meanSizes } from "../network/station-sizes.js";
import type { Profile } from "../physics/sections/profile.js";
import { SHAPES } from "../physics/sections/shapes.js";

/** The text of each file, by name. */
export type Files = Record<string, string>;

type Cell = string | number | undefined;
type Columns = Record<string, (row: number) => Cell>;
type Connections = Graph & Nodes & Pick<Network, "conduitIds">;

const SHAPE_NAMES = new Map<number, string>(Object.entries(SHAPES).map(([name, code]) => [code, name]));

/** A network as it was read: what its rows leave to the defaults stays empty. */
export function rawNetworkTables(rawNetwork: RawNetwork): Files {
  const { conduitTable, measurements = [], nodeIds } = rawNetwork;
  const text = (column: string) => (row: number) => conduitTable.cell(row, column) as Cell;
  const number = (column: string) => (row: number) => {
    const value = conduitTable.number(row, column);
    return Number.isNaN(value) ? text(column)(row) : value;
  };
  const sizes = [
    "length",
    "diameter",
    "width",
    "height",
    "roughness",
    "manning",
    "loss",
    "from_offset",
    "to_offset",
    "coefficient",
  ].map((name) => [name, number(name)]);
  const files = tables(
    rawNetwork,
    {
      shape: text("shape"),
      ...Object.fromEntries(sizes),
      type: text("type"),
      one_way: (row) => text("one_way")(row)?.toString(),
      flags: text("flags"),
    },
    rawNetwork.profiles,
  );
  if (measurements.length === 0) return files;
  const { width, height, down } = meanSizes(rawNetwork.nodeCount, measurements);
  const measured = [...nodeIds.keys()].filter((node) =>
    [width, height, down].some((size) => size[node] >= 0),
  );
  const at = (values: Float64Array) => (row: number) => finite(values[measured[row]]);
  const columns = {
    id: (row: number) => nodeIds[measured[row]],
    width: at(width),
    height: at(height),
    down: at(down),
  };
  return measured.length > 0
    ? { ...files, "node_sections.csv": formatTable(measured.length, columns) }
    : files;
}

/** A model's network as it runs: cleaned, split, and with every property filled in. */
export function networkTables(network: Network): Files {
  const {
    length,
    shape,
    width,
    height,
    manning,
    roughness,
    profile = [],
    profiles = [],
    fittings,
  } = network.properties;
  const hasWidth = (row: number): boolean => shape[row] !== SHAPES.circle && shape[row] !== SHAPES.table;
  const columns: Columns = {
    shape: (row) => (shape[row] === SHAPES.table ? profiles[profile[row]].name : SHAPE_NAMES.get(shape[row])),
    length: (row) => length[row],
    diameter: (row) => (shape[row] === SHAPES.circle ? width[row] : undefined),
    width: (row) => (hasWidth(row) ? width[row] : undefined),
    height: (row) => (hasWidth(row) ? finite(height[row]) : undefined),
    roughness: (row) => finite(roughness[row]),
    manning: (row) => finite(manning[row]),
    ...(fittings && fittingColumns(fittings)),
  };
  return tables(network, columns, profiles);
}

function fittingColumns({ loss, fromOffset, toOffset, law, coefficient, onlyWay }: Fittings): Columns {
  const given = (values: Float64Array) => (row: number) => values[row] || undefined;
  const lawNames = new Map([...LAWS].map(([name, code]) => [code, name]));
  return {
    loss: given(loss),
    from_offset: given(fromOffset),
    to_offset: given(toOffset),
    type: (row) => (law[row] ? lawNames.get(law[row]) : undefined),
    coefficient: given(coefficient),
    one_way: (row) => (onlyWay[row] ? "true" : undefined),
  };
}

export function sectionSpecs(profiles: readonly Profile[]): Record<string, SectionSpec> {
  return Object.fromEntries(
    profiles.map(({ name, heights, widths, isOpen }) => [
      name,
      { heights: [...heights], widths: [...widths], open: isOpen },
    ]),
  );
}

function tables(network: Connections, properties: Columns, profiles: readonly Profile[] = []): Files {
  const { nodeIds, conduitIds, x, y, z, from, to } = network;
  const nodes: Columns = {
    id: (row) => nodeIds[row],
    x: (row) => x[row],
    y: (row) => y[row],
    z: (row) => z[row],
  };
  const ends: Columns = {
    id: (row) => conduitIds[row],
    from: (row) => nodeIds[from[row]],
    to: (row) => nodeIds[to[row]],
  };
  return {
    "nodes.csv": formatTable(nodeIds.length, nodes),
    "conduits.csv": formatTable(conduitIds.length, { ...ends, ...properties }),
    ...(profiles.length > 0 && { "sections.yaml": stringify({ sections: sectionSpecs(profiles) }) }),
  };
}

/** Columns without any value are left out. */
function formatTable(rowCount: number, columns: Columns): string {
  const rows = Array.from({ length: rowCount }, (_, row) => row);
  const used = Object.entries(columns).filter(([, cell]) => rows.some((row) => cell(row) !== undefined));
  const lines = rows.map((row) => formatCsvRow(used.map(([, cell]) => cell(row) ?? "")));
  return formatCsvRow(used.map(([name]) => name)) + lines.join("");
}

function finite(value: number): number | undefined {
  return Number.isFinite(value) ? value : undefined;
}
