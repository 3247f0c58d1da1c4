import { expect, test } from "vitest";
import { Random } from "../../src/base/random.js";
import { G, runToEnd, start } from "../support/models.js";

/** The area of a circle filled to a depth, and its moment about that level. */
function circle(diameter, depth) {
  const radius = diameter / 2;
  const angle = Math.acos(1 - Math.min(Math.max(depth, 0), diameter) / radius);
  const area = radius ** 2 * (angle - Math.sin(angle) * Math.cos(angle));
  return { area, moment: area * (depth - radius) + (2 / 3) * (radius * Math.sin(angle)) ** 3 };
}

/** Smooth pipes, dry or nearly full, with a tank at node 0 that stands above or below their level. */
function tankAndPipes(seed, isSteep) {
  const random = new Random(seed);
  const spread = (low, high) => Math.exp(random.between(Math.log(low), Math.log(high)));
  const size = spread(0.05, 3);
  const count = random.integer(4, 30);
  const nodes = [0, 1].map((id) => ({ id, x: id, y: 0, z: 0 }));
  const pipe = (from, to) => ({
    from,
    to,
    length: size * spread(3, 30),
    diameter: size * (to % 5 ? 1 : spread(0.5, 2)),
  });
  const conduits = [pipe(0, 1)];
  for (let id = 2; id < count; id++) {
    const from = random.between(0, 1) < 0.8 ? id - 1 : random.integer(1, id - 1);
    nodes.push({ id, x: id, y: 0, z: nodes[from].z + size * random.between(-1, 1) * (isSteep ? 2 : 0.02) });
    conduits.push(pipe(from, id));
  }
  if (!isSteep) conduits.push(pipe(1, random.integer(2, count - 1)));
  const level = size * [0, 0.78, 0.95, 3][seed % 4];
  const tanks = [0, count - 1].map((node) => ({
    type: "storage",
    nodes: [node],
    area: size ** 2 * spread(1, 300),
  }));
  const tankLevel = level > 0 && seed % 3 === 0 ? level * spread(0.05, 0.7) : level + size * spread(0.2, 8);
  const depth = nodes.map(({ id, z }) => (id === 0 ? tankLevel : Math.max(0, level - z)));
  const crossing = (15 * size * count) / Math.sqrt(G * size);
  const step = crossing * spread(0.02, 5);
  return {
    network: { nodes, conduits, defaults: { manning: spread(0.001, 0.02) } },
    physics: { wave_speed: spread(20, 1500) },
    initial: { depth },
    boundaries: tanks,
    time: { end: 12 * step, step },
    available: (tanks[0].area / 2) * (depth[0] - level) ** 2,
    level,
  };
}

/** Over ρg, m⁴, with heights from `datum`. Streams in steep pipes count as if they lay in the pool below. */
function energyOf(model, { network, physics, boundaries }, datum) {
  const [depth, volume, discharge, velocity] = ["depth", "volume", "discharge", "velocity"].map((name) =>
    model.get_value(name),
  );
  const floor = network.nodes.map(({ z }) => z - datum);
  let energy = 0;
  let unplaced = volume.reduce((sum, each) => sum + each);
  const add = (water, moment, level) => {
    energy += water * level - moment;
    unplaced -= water;
  };
  for (const { nodes, area } of boundaries)
    add(area * depth[nodes[0]], (area * depth[nodes[0]] ** 2) / 2, floor[nodes[0]] + depth[nodes[0]]);
  network.conduits.forEach(({ from, to, length, diameter }, k) => {
    const [low, high] = floor[from] < floor[to] ? [from, to] : [to, from];
    const rise = floor[high] - floor[low];
    const endShare = Math.min(0.5, diameter / (10 * rise));
    for (const node of [low, high]) {
      const { area, moment } = circle(diameter, depth[node]);
      const surcharge = Math.max(0, depth[node] - diameter);
      const squeezed = (surcharge * (length / 2) * G * area) / physics.wave_speed ** 2;
      add(endShare * length * area, endShare * length * moment, floor[node] + depth[node]);
      add(squeezed, (squeezed * surcharge) / 2, floor[node] + depth[node]);
    }
    for (let slice = 0.5, share = (1 - 2 * endShare) / 200; slice < 200 && share > 0; slice++) {
      const { area, moment } = circle(diameter, depth[low] - rise * (endShare + slice * share));
      add(share * length * area, share * length * moment, floor[low] + depth[low]);
    }
    energy += (length * discharge[k] * velocity[k]) / (2 * G);
  });
  return energy + unplaced * Math.min(...floor);
}

test.each([
  ["gentle", false, 120],
  ["steep", true, 60],
])(
  "no %s network gains energy as it fills or drains, at any step and wave speed",
  (_, isSteep, count) => {
    for (let seed = 0; seed < count; seed++) {
      const { available, level, ...config } = tankAndPipes(seed, isSteep);
      const model = start(config);
      const first = energyOf(model, config, level);
      let least = first;
      runToEnd(model, () => {
        const now = energyOf(model, config, level);
        expect((now - least) / available, `seed ${seed} at ${model.get_current_time()} s`).toBeLessThan(0.01);
        // A stream's energy is missed until it lands, so only the start bounds it.
        if (!isSteep) least = Math.min(least, now);
      });
    }
  },
  120_000,
);
