import { Random } from "../../src/base/random.js";

const SECTIONS = {
  keyhole: { heights: [0, 1, 1.1, 2, 3], widths: [0.3, 0.3, 3, 3, 0] },
  ditch: { heights: [0, 1], widths: [0, 2], open: true },
};

/**
 * A model with all that surveys hold: loops, 1 cm shots, vertical shafts, mixed sections, repeated
 * shots, self-loops, unconnected parts and lone nodes, at map coordinates, dry or flooded.
 */
export function randomModel(seed) {
  const random = new Random(seed);
  const chance = (share) => random.between(0, 1) < share;
  const pick = (choices) => choices[random.integer(0, choices.length - 1)];
  const spread = (low, high) => Math.exp(random.between(Math.log(low), Math.log(high)));
  const count = random.integer(3, 40);
  const relief = pick([0, 0.02, 0.3, 1]);
  const mixesShapes = chance(0.5);
  const properties = () => {
    const size = spread(0.1, 6);
    const others = [
      { shape: "rectangle", width: size, height: spread(0.1, 6) },
      { shape: pick(["rectangle", "wide"]), width: size },
      { shape: "ellipse", width: size, height: spread(0.1, 6) },
      { shape: pick(Object.keys(SECTIONS)) },
    ];
    const section = mixesShapes && chance(0.3) ? pick(others) : { diameter: size };
    return {
      ...section,
      ...pick([{ manning: random.between(0.012, 0.1) }, { roughness: spread(1e-4, 0.05) }]),
    };
  };

  const nodes = [{ id: 0, x: 4e5, y: 5e6, z: pick([0, 1800, -300]) }];
  const conduits = [];
  for (let id = 1; id < count; id++) {
    const { id: from, x, y, z } = nodes[chance(0.7) ? id - 1 : random.integer(0, id - 1)];
    const kind = pick(["tiny", "shaft", "gallery", "gallery", "gallery", "gallery"]);
    const length = kind === "tiny" ? 0.01 : spread(0.5, 100);
    const run = kind === "shaft" ? 0 : length;
    const rise = length * (kind === "shaft" ? pick([-1, 1]) : relief * random.between(-1, 1));
    const heading = random.between(0, 2 * Math.PI);
    nodes.push({ id, x: x + run * Math.cos(heading), y: y + run * Math.sin(heading), z: z + rise });
    if (id === 1 || chance(0.93))
      conduits.push({ from, to: id, ...properties(), ...(kind === "tiny" && { length }) });
  }
  const anyNode = () => random.integer(0, count - 1);
  for (let loop = random.integer(0, count >> 2); loop > 0; loop--) {
    conduits.push({ from: anyNode(), to: anyNode(), ...properties() });
  }
  nodes.push({ id: count, x: 0, y: 0, z: nodes[0].z });

  const lowest = nodes.reduce((low, node) => (node.z < low.z ? node : low));
  const top = Math.max(...nodes.map(({ z }) => z));
  const level = pick([lowest.z, top + 10, random.between(lowest.z, top + 1)]);
  const someNodes = () => [...new Set([anyNode(), anyNode(), anyNode()])];
  const peak = spread(1e-3, 1);
  const storm = {
    times: [0, 900, 1800],
    values: [0, peak, pick([0, peak / 50])],
    interpolation: pick(["linear", "step"]),
  };
  const boundaries = [
    { type: "inflow", nodes: someNodes(), value: storm },
    { type: "head", nodes: [lowest.id], value: level + pick([0, 0.3]) },
  ];
  if (chance(0.25)) boundaries.push({ type: "inflow", nodes: someNodes(), value: -spread(1e-4, 1) });
  if (chance(0.2))
    boundaries.push({ type: "diffuse", conduits: "all", value: pick([1, -1]) * spread(1e-8, 1e-4) });
  if (chance(0.25)) {
    const head = random.between(lowest.z - 5, top + 5);
    boundaries.push({ type: "exchange", nodes: "all", head, conductance: spread(1e-7, 10) });
  }
  return {
    network: { sections: SECTIONS, nodes, conduits: conduits.map((conduit, id) => ({ id, ...conduit })) },
    initial: { head: level },
    boundaries,
    time: { end: 3600, step: pick([60, 300, 1200]) },
  };
}
