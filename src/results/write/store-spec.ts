import { version } from "../../../package.json";
import type { FixedSpec, GrowingSpec, StoreSpec } from "../../formats/zarr/store-writer.js";
import type { Model } from "../../model/model.js";
import type { Network } from "../../network/network.js";
import type { Simulation } from "../../simulation/simulation.js";
import { chooseFields, type Field } from "./fields.js";
import { shownTime } from "./times.js";

const CHUNK_BYTES = 4 * 2 ** 20;
/** For callers who step on past the model's end. */
const FEWEST_EXPECTED_TIMES = 16;
const MESH = "network";
const NODE_COORDINATES = "x y z";

/** What results.zarr holds, in the terms of the CF and UGRID conventions. */
export function storeSpec(simulation: Simulation): StoreSpec {
  const { network, time, output, physics } = simulation.model;
  const sizes = { node: network.nodeCount, conduit: network.from.length, end: 2 };
  const expectedTimes = Math.max(FEWEST_EXPECTED_TIMES, Math.ceil(time.end / output.interval) + 1);
  const fitting = Math.floor(CHUNK_BYTES / (8 * Math.max(sizes.node, sizes.conduit)));
  const fields = chooseFields(simulation, output.variables).map((field) => fieldSpec(field, output));
  return {
    attributes: {
      Conventions: "CF-1.11 UGRID-1.0",
      title: "Water flow in a conduit network",
      source: `estavelle ${version}`,
      kinematic_viscosity: physics.kinematicViscosity,
    },
    sizes,
    chunkRows: Math.max(1, Math.min(expectedTimes, fitting)),
    fixed: [...meshSpecs(network), ...geometrySpecs(network)],
    growing: [timeSpec(simulation), ...fields],
  };
}

function timeSpec(simulation: Simulation): GrowingSpec {
  const { start } = simulation.model.time;
  const date =
    start !== undefined &&
    new Date(start)
      .toISOString()
      .replace("T", " ")
      .replace(/(\.000)?Z/, "");
  return {
    name: "time",
    dimensions: ["time"],
    type: Float64Array,
    attributes: date
      ? { standard_name: "time", axis: "T", units: `seconds since ${date}`, calendar: "proleptic_gregorian" }
      : { long_name: "time since the start", units: "s" },
    read: () => Float64Array.of(shownTime(simulation.time)),
  };
}

function fieldSpec({ variable, location, read }: Field, { precision }: Model["output"]): GrowingSpec {
  const { short, long, units, meaning } = variable;
  return {
    name: short,
    dimensions: ["time", location],
    type: short === "pressurized" ? Int8Array : precision === "single" ? Float32Array : Float64Array,
    attributes: {
      long_name: short.replaceAll("_", " "),
      units,
      comment: meaning,
      bmi_name: long,
      mesh: MESH,
      location: variable.location,
      ...(location === "node" && { coordinates: NODE_COORDINATES }),
    },
    read,
  };
}

function meshSpecs({ nodeIds, conduitIds, from, to }: Network): FixedSpec[] {
  const topology = {
    cf_role: "mesh_topology",
    long_name: "topology of the conduit network",
    topology_dimension: 1,
    node_coordinates: "x y",
    edge_node_connectivity: "conduit_nodes",
    edge_dimension: "conduit",
  };
  return [
    { name: MESH, dimensions: [], values: new Int32Array(1), attributes: topology },
    { name: "node", dimensions: ["node"], values: nodeIds, attributes: { long_name: "node id" } },
    { name: "conduit", dimensions: ["conduit"], values: conduitIds, attributes: { long_name: "conduit id" } },
    {
      name: "conduit_nodes",
      dimensions: ["conduit", "end"],
      values: new Int32Array(2 * from.length).map((_, end) => (end & 1 ? to : from)[end >> 1]),
      attributes: { cf_role: "edge_node_connectivity", long_name: "from and to node", start_index: 0 },
    },
  ];
}

function geometrySpecs({ x, y, z, properties }: Network): FixedSpec[] {
  const { fittings } = properties;
  const coordinate = (name: string, values: Float64Array, long_name: string, more: object): FixedSpec => ({
    name,
    dimensions: ["node"],
    values,
    attributes: { long_name, units: "m", ...more },
  });
  const size = (name: string, values: Float64Array, long_name: string): FixedSpec => ({
    name,
    dimensions: ["conduit"],
    values,
    attributes: { long_name, units: "m", mesh: MESH, location: "edge" },
  });
  return [
    coordinate("x", x, "easting", { standard_name: "projection_x_coordinate" }),
    coordinate("y", y, "northing", { standard_name: "projection_y_coordinate" }),
    coordinate("z", z, "floor elevation", { positive: "up" }),
    size("length", properties.length, "conduit length"),
    size("width", properties.width, "greatest width"),
    size("height", properties.height, "floor to ceiling, infinite if open"),
    ...(fittings
      ? [
          size("from_offset", fittings.fromOffset, "height of the floor above that of the from node"),
          size("to_offset", fittings.toOffset, "height of the floor above that of the to node"),
        ]
      : []),
  ];
}
