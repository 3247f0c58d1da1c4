import { join } from "node:path";
import { loadModel } from "../../src/input/load.js";
import { folderWith, ROOT } from "./files.js";
import { refusal } from "./models.js";

export const SURVEYS = join(ROOT, "test/fixtures/surveys");
export const DEFAULTS = { diameter: 1, roughness: 0.03 };

export const modelOf = (network, more = {}) => ({
  network: { defaults: DEFAULTS, ...network },
  time: { end: 60 },
  ...more,
});

/** Loads a model beside `files`. Without other sources, its network is the first of them. */
export function loadWith(files, network = {}, more = {}) {
  const source = network.nodes ? {} : { file: Object.keys(files)[0] };
  return loadModel(modelOf({ ...source, ...network }, more), { root: folderWith(files) });
}

export const problemsWith = (...given) => refusal("invalid_model", () => loadWith(...given)).problems;

export const pointsOf = ({ nodeIds, x, y, z }) =>
  Object.fromEntries(nodeIds.map((id, node) => [id, [x[node], y[node], z[node]]]));

/** Each conduit as "from-to", in the order of the rows. */
export const legsOf = ({ nodeIds, from, to }) =>
  Array.from(from, (node, row) => `${nodeIds[node]}-${nodeIds[to[row]]}`);

/** Each conduit's width and height, to the micrometre. */
export const sizesOf = ({ properties: { width, height } }) =>
  Array.from(width, (across, row) => [across, height[row]].map((size) => Number(size.toFixed(6))));

/** Tables from `{id: [x, y, z]}` and "from-to" pairs. */
export const tablesOf = (points, legs) => ({
  nodes: Object.entries(points).map(([id, [x, y, z]]) => ({ id, x, y, z })),
  conduits: legs.map((leg) => {
    const [ends, own] = [leg].flat();
    const [from, to] = ends.split("-");
    return { from, to, ...own };
  }),
});
