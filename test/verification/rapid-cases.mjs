// Models in which the depth changes fast, each with its right answer.
const G = 9.81;

/** One passage through [x, z] points, with nodes numbered from 0. `own` gives a conduit's own keys. */
export function passage(points, defaults, own = () => ({})) {
  return {
    nodes: points.map(([x, z], id) => ({ id, x, y: 0, z })),
    conduits: points.slice(1).map((_, k) => ({ from: k, to: k + 1, ...own(k) })),
    defaults,
  };
}

/** A wide channel over the bed z(x), in equal pieces. */
export function flume(length, pieces, manning, bed = () => 0) {
  const places = Array.from({ length: pieces + 1 }, (_, k) => (length * k) / pieces);
  const defaults = { shape: "wide", width: 1, manning, length: length / pieces };
  return {
    places,
    network: passage(
      places.map((x) => [x, bed(x)]),
      defaults,
    ),
  };
}

/** The root of a function that is negative at `low` and positive at `high`. */
export function bisect(rises, low, high) {
  const middle = (low + high) / 2;
  if (middle === low || middle === high) return middle;
  return rises(middle) < 0 ? bisect(rises, middle, high) : bisect(rises, low, middle);
}

/** Stoker's solution for 1 m of water behind a dam at x = 100 m, and Ritter's where the tail is dry. */
export function damBreakDepth(tail, x, time) {
  const ray = (x - 100) / time;
  const fan = Math.min(1, Math.max(0, 2 * Math.sqrt(G) - ray) ** 2 / (9 * G));
  if (tail === 0) return fan;
  const byFan = (depth) => 2 * (Math.sqrt(G) - Math.sqrt(G * depth));
  const byBore = (depth) => (depth - tail) * Math.sqrt((G * (depth + tail)) / (2 * depth * tail));
  const plateau = bisect((depth) => byBore(depth) - byFan(depth), tail, 1);
  return ray > (plateau * byFan(plateau)) / (plateau - tail) ? tail : Math.max(fan, plateau);
}

/** `error` is Σ|y − exact| over Σ|exact − initial|, after 10 s. */
export function damBreak(tail, pieces = 1000, step = 0.1) {
  const { places, network } = flume(200, pieces, 1e-4);
  const depth = places.map((x) => (x === 100 ? (1 + tail) / 2 : x < 100 ? 1 : tail));
  const exact = places.map((x) => damBreakDepth(tail, x, 10));
  const apart = (values) => values.reduce((sum, value, k) => sum + Math.abs(value - exact[k]), 0);
  return {
    config: { network, initial: { depth }, time: { end: 10, step } },
    error: (depths) => apart(depths) / apart(depth),
  };
}

/** A pool spills over a level sill 5 m long into a shaft. Its head is that of node 0. */
export function sill(section, flow, manning = 0.012) {
  const points = [
    [0, -3],
    [20, -3],
    [21, 0],
    [26, 0],
    [27, -10],
    [40, -11],
  ];
  return {
    network: passage(points, { ...section, manning }),
    boundaries: [
      { type: "inflow", nodes: [0], value: flow },
      { type: "outfall", nodes: [5] },
    ],
    time: { end: 3600, step: 60 },
  };
}

/** The flow is critical on the crest, 0.2 m high, and jumps behind it. */
export function bump(pieces = 250) {
  const { network } = flume(25, pieces, 1e-4, (x) => Math.max(0, 0.2 - 0.05 * (x - 10) ** 2));
  const energy = 0.2 + 1.5 * Math.cbrt(0.18 ** 2 / G);
  return {
    config: {
      network,
      initial: { head: 0.33 },
      boundaries: [
        { type: "inflow", nodes: [0], value: 0.18 },
        { type: "depth", nodes: [pieces], value: 0.33 },
      ],
      time: { end: 600, step: 60 },
    },
    upstream: bisect((depth) => depth + 0.18 ** 2 / (2 * G * depth * depth) - energy, 0.2, 1),
  };
}

const CRITICAL = Math.cbrt(4 / G);
const decays = [0.348427, 0.552264, 0.55558].map((size, k) => (k === 1 ? size : -size));

/** MacDonald's long channel with a jump at 500 m (Delestre et al., 2013, section 3.2.1). */
export const JUMP_CHANNEL = {
  length: 1000,
  inflow: 2,
  manning: 0.0218,
  rain: 0,
  jump: 500,
  depth(x) {
    if (x <= 500) return CRITICAL * (0.9 - Math.exp(-x / 250) / 6);
    const terms = decays.map((size, k) => size * Math.exp(-20 * (k + 1) * (x / 1000 - 0.5)));
    return CRITICAL * (1 + terms[0] + terms[1] + terms[2] + 0.8 * Math.exp(x / 1000 - 1));
  },
};

/** The dam break over a triangular sill of the CADAM project. */
export function cadamSill(pieces = 760) {
  const { places, network } = flume(38, pieces, 0.0125, (x) =>
    Math.max(0, 0.4 - (0.4 / 3) * Math.abs(x - 28.5)),
  );
  const level = (x) => (Math.abs(x - 15.5) < 1e-9 ? 0.375 : x < 15.5 ? 0.75 : x > 28.5 ? 0.15 : 0);
  const depth = places.map((x, k) => Math.max(0, level(x) - network.nodes[k].z));
  return { network, initial: { depth }, time: { end: 40, step: 0.1 } };
}

/** The pipe that a bore fills, of Vasconcelos, Wright and Roe (2006). Its tank is the last node. */
export function fillingPipe(pieces = 100, waveSpeed = undefined) {
  const points = Array.from({ length: pieces + 1 }, (_, k) => [(14.33 * k) / pieces, 0]);
  return {
    network: passage(points, { diameter: 0.094, manning: 0.012, length: 14.33 / pieces }),
    physics: waveSpeed ? { wave_speed: waveSpeed } : {},
    initial: { depth: 0.073 },
    boundaries: [
      { type: "inflow", nodes: [0], value: 0.0031 },
      { type: "storage", nodes: [0], area: 0.0625 },
      // The box spills over its whole rim, 1 m long.
      { type: "spring", nodes: [0], level: 0.31, coefficient: 1.84, exponent: 1.5 },
      { type: "storage", nodes: [pieces], area: (Math.PI / 4) * 0.19 ** 2 },
    ],
    time: { end: 35, step: 0.1 },
  };
}

/** A series sampled every `step` s from 0, at a time between its samples. */
export function sampleAt(series, step, time) {
  const before = Math.min(series.length - 2, Math.floor(time / step));
  return series[before] + (time / step - before) * (series[before + 1] - series[before]);
}

/** Against measured [time, value] pairs: the root mean square error, and Nash and Sutcliffe's efficiency. */
export function scores(series, step, measured) {
  const mean = (term) => measured.reduce((sum, pair) => sum + term(pair), 0) / measured.length;
  const squaredError = mean(([time, value]) => (sampleAt(series, step, time) - value) ** 2);
  const average = mean(([, value]) => value);
  return {
    rmse: Math.sqrt(squaredError),
    nse: 1 - squaredError / mean(([, value]) => (value - average) ** 2),
  };
}
