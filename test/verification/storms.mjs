// The storms on real caves and on the coastal maze. `start` makes a BMI model from a configuration.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { DATA } from "../support/data-folder.mjs";

/** When the inflow is greatest, s. */
const STORM_PEAK = 3600;
/** A node is wet if it is ever deeper than this, m. */
const WET = 0.01;
/** Peak levels agree if they are this close, m. */
const CLOSE = 0.15;
export const FINE_SPLIT = { max_segment_rise: 0.25, max_segment_length: 1 };

/** A case's configuration, with more keys for its network. */
export function storm(name, networkKeys = {}) {
  const config = JSON.parse(readFileSync(join(DATA, "cases", `${name}.json`), "utf8"));
  const [nodes, conduits] = ["nodes", "conduits"].map((table) => join(DATA, "cases", config.network[table]));
  return { ...config, network: { ...config.network, nodes, conduits, ...networkKeys } };
}

/** The same model with a tenth more friction slope, which goes as n², or as 1/log²(ε/3.7D) in rough flow. */
export function withMoreFriction(config) {
  const { diameter, manning, roughness } = config.network.defaults;
  const walls = manning
    ? { manning: manning * Math.sqrt(1.1) }
    : { roughness: 3.7 * diameter * (roughness / (3.7 * diameter)) ** (1 / Math.sqrt(1.1)) };
  return { ...config, network: { ...config.network, defaults: { diameter, ...walls } } };
}

/** The mean and the highest rise of the inlets' heads when the inflow is greatest, m. */
export function inletRise(start, config) {
  const model = start(config);
  while (model.get_current_time() < STORM_PEAK) model.update();
  const [ids, heads] = [model.get_node_ids(), model.get_value("head")];
  const rises = config.boundaries[0].nodes.map((id) => heads[ids.indexOf(`${id}`)] - config.initial.head);
  return [rises.reduce((sum, rise) => sum + rise) / rises.length, Math.max(...rises)];
}

/** `peaks` has each node's greatest depth, and `drained` the volume that has left by the spring after each update. */
export function runStorm(start, config) {
  const model = start(config);
  const peaks = model.get_value("depth");
  const spring = [];
  while (model.get_current_time() < model.get_end_time()) {
    model.update();
    for (const [node, depth] of model.get_value("depth").entries())
      peaks[node] = Math.max(peaks[node], depth);
    spring.push(model.get_boundary_flows()[1]);
  }
  return {
    peaks,
    drained: spring.map(({ volume }) => volume),
    springPeak: Math.max(...spring.map(({ rate }) => rate)),
    inflow: model.get_boundary_flows()[0].volume,
    imbalance: model.get_water_balance().relative_error,
  };
}

/** How the peak levels of a run differ from a split run's, at the surveyed nodes that are wet in either. */
export function comparePeaks(whole, split) {
  const gaps = whole.peaks
    .map((peak, node) => (Math.max(peak, split.peaks[node]) > WET ? Math.abs(peak - split.peaks[node]) : -1))
    .filter((gap) => gap >= 0)
    .sort();
  return {
    wet: gaps.length,
    closeShare: gaps.filter((gap) => gap <= CLOSE).length / gaps.length,
    median: gaps[gaps.length >> 1],
    worst: gaps.at(-1),
  };
}
