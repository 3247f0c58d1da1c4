// The rapid-flow cases as rows of a table. `start` makes a BMI model from a configuration.
import { channelModel } from "./channels.mjs";
import { bisect, bump, damBreak, JUMP_CHANNEL, passage, sill } from "./rapid-cases.mjs";

const G = 9.81;
const discArea = (diameter) => (Math.PI / 4) * diameter ** 2;

/** The values of a variable after each update. */
function history(model, name) {
  const values = [];
  while (model.get_current_time() < model.get_end_time() - 1e-9) {
    model.update();
    values.push(model.get_value(name));
  }
  return values;
}

const relative = (name, ours, exact, limit) => ({
  name,
  ours,
  exact,
  error: 100 * Math.abs(ours / exact - 1),
  limit,
  unit: "%",
});

function damBreakRow(start, tail, pieces, limit) {
  const { config, error } = damBreak(tail, pieces, 100 / pieces);
  const name = `Dam break onto ${tail ? `${tail} m (Stoker)` : "a dry bed (Ritter)"}, Δx = ${200 / pieces} m`;
  return { name, error: 100 * error(history(start(config), "depth").at(-1)), limit, unit: "%" };
}

function sillRow(start, diameter, flow) {
  const areaAt = (depth) => {
    if (!diameter) return depth;
    const angle = 2 * Math.acos(1 - (2 * depth) / diameter);
    return (diameter ** 2 / 8) * (angle - Math.sin(angle));
  };
  const depths = Array.from({ length: 10_000 }, (_, k) => (k + 1) / 10_000);
  const leastEnergy = Math.min(...depths.map((depth) => depth + (flow / areaAt(depth)) ** 2 / (2 * G)));
  const config = sill(diameter ? { diameter } : { shape: "rectangle", width: 1 }, flow, 0.002);
  const name = `Pool over a sill, ${flow} m³/s in a ${diameter ? `circle of ${diameter}` : "rectangle of 1"} m`;
  return relative(name, history(start(config), "head").at(-1)[0], leastEnergy, 3);
}

function bumpRow(start) {
  const { config, upstream } = bump();
  return relative("Depth upstream of a bump", history(start(config), "depth").at(-1)[20], upstream, 2);
}

function jumpRow(start) {
  const depths = history(start(channelModel(JUMP_CHANNEL, 1)), "depth").at(-1);
  const { jump: exact, depth } = JUMP_CHANNEL;
  const middle = (depth(exact) + depth(exact + 0.001)) / 2;
  const past = depths.findIndex((each) => each > middle);
  const ours = past - (depths[past] - middle) / (depths[past] - depths[past - 1]);
  const name = "Place of MacDonald's jump, Δx = 1 m";
  return { name, ours, exact, error: Math.abs(ours - exact), limit: 3, unit: " m" };
}

function squeezeRow(start, diameter) {
  const [flow, roughness] = [0.2, 0.01];
  const velocityHead = (size) => (flow / discArea(size)) ** 2 / (2 * G);
  const friction = (size, length) => {
    const reynolds = (flow * size) / discArea(size) / 1e-6;
    const colebrook = (root) => root + 2 * Math.log10(roughness / size / 3.7 + (2.51 * root) / reynolds);
    return ((length / size) * velocityHead(size)) / bisect(colebrook, 1, 20) ** 2;
  };
  const blocked = 1 - (diameter / 2) ** 2;
  const handbook =
    (0.5 * blocked + blocked ** 2) * velocityHead(diameter) + friction(diameter, 0.5) + friction(2, 20);
  const points = [0, 10, 10.5, 20.5].map((x) => [x, 0]);
  const model = start({
    network: passage(points, { roughness }, (k) => ({ diameter: k === 1 ? diameter : 2 })),
    initial: { steady: true },
    boundaries: [
      { type: "inflow", nodes: [0], value: flow },
      { type: "head", nodes: [3], value: 20 },
    ],
    time: { end: 1 },
  });
  const name = `Head lost in a squeeze from 2 m to ${diameter} m`;
  return relative(name, model.get_value("head")[0] - 20, handbook, 1);
}

function shaftRow(start, name, run, diameter) {
  const [height, flow] = [50, 0.01];
  const tenth = (0.1 * discArea(diameter) * Math.hypot(run, height)) / flow;
  const points = [0, 1].map((share) => [share * run, share * height]);
  const model = start({
    network: passage(points, { diameter, manning: 0.03 }),
    boundaries: [{ type: "inflow", nodes: [1], value: flow }],
    time: { end: 9 * tenth, step: tenth },
  });
  const errors = history(model, "head").map(([level], k) => Math.abs(level - 0.1 * (k + 1) * height));
  return { name, error: Math.max(...errors), limit: diameter, unit: " m" };
}

function tankRow(start) {
  const points = Array.from({ length: 30 }, (_, k) => [k / 2, 0]);
  const model = start({
    network: passage(points, { diameter: 0.094, manning: 0.012 }),
    initial: { depth: 0.073 },
    boundaries: [
      { type: "head", nodes: [0], value: 0.2 },
      { type: "storage", nodes: [29], area: 0.02835 },
    ],
    time: { end: 40, step: 0.5 },
  });
  const peak = Math.max(...history(model, "head").map((heads) => heads[29]));
  return relative("Peak in a tank behind a pipe that fills", peak, 0.41, 10);
}

/** Each row has an `error` and perhaps a `limit`, both in its `unit`. `ours` and `exact` are in m. */
export function rapidRows(start) {
  return [
    ...[0.2, 0].flatMap((tail) => [damBreakRow(start, tail, 250), damBreakRow(start, tail, 1000, 4)]),
    sillRow(start, undefined, 1),
    sillRow(start, 1, 0.3),
    sillRow(start, 2, 1),
    bumpRow(start),
    jumpRow(start),
    ...[0.3, 0.6, 1, 1.5].map((diameter) => squeezeRow(start, diameter)),
    shaftRow(start, "Level in a filling shaft, 2 m across", 0, 2),
    shaftRow(start, "Level in a filling ramp at 45°, 1 m across", 50, 1),
    tankRow(start),
  ];
}
