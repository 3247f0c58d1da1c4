const G = 9.81;
const critical = Math.cbrt(4 / G);
const offCentre = (x) => x / 1000 - 0.5;
const hump = (x) => critical * (1 + 0.5 * Math.exp(-16 * offCentre(x) ** 2));
const throat = (x) => (x <= 500 ? 3 : 6);
export const CHANNELS = {
  Gaussian: { depth: hump, length: 1000, inflow: 2, manning: 0.033, rain: 0 },
  wavy: {
    depth: (x) => 9 / 8 + Math.sin((Math.PI * x) / 500) / 4,
    length: 5000,
    inflow: 2,
    manning: 0.03,
    rain: 0,
  },
  rain: { depth: hump, length: 1000, inflow: 1, manning: 0.033, rain: 0.001 },
  supercritical: {
    depth: (x) => critical * (1 - 0.2 * Math.exp(-36 * offCentre(x) ** 2)),
    length: 1000,
    inflow: 2.5,
    manning: 0.04,
    rain: 0,
  },
  transcritical: {
    depth: (x) => critical * (1 - Math.tanh(throat(x) * offCentre(x)) / throat(x)),
    length: 1000,
    inflow: 2,
    manning: 0.0218,
    rain: 0,
  },
};

// MacDonald's channels: with q = q₀ + r x, the depth y(x) is the exact steady flow over the bed
//   dz/dx = (q²/(g y³) − 1) y′ − 2 q r/(g y²) − n² q²/y^(10/3).
export function channelModel({ depth, length, inflow, manning, rain }, spacing) {
  const bedSlope = (x) => {
    const [y, q] = [depth(x), inflow + rain * x];
    const rise = (depth(x + 1e-5) - depth(x - 1e-5)) / 2e-5;
    return (
      (q ** 2 / (G * y ** 3) - 1) * rise - (2 * q * rain) / (G * y ** 2) - (manning * q) ** 2 / y ** (10 / 3)
    );
  };
  const nodes = [];
  for (let x = 0, z = 0; x <= length; x++) {
    if (x % spacing === 0) nodes.push({ id: x, x, y: 0, z });
    // Gauss's two points lie within the metre, and so never on a jump.
    z += (bedSlope(x + 0.5 - Math.sqrt(1 / 12)) + bedSlope(x + 0.5 + Math.sqrt(1 / 12))) / 2;
  }
  const conduits = nodes.slice(1).map(({ id }) => ({ from: id - spacing, to: id }));
  return {
    network: { nodes, conduits, defaults: { length: spacing, shape: "wide", width: 1, manning } },
    boundaries: [
      { type: "inflow", nodes: [0], value: inflow },
      ...(rain > 0 ? [{ type: "rain", conduits: "all", value: rain }] : []),
      { type: "depth", nodes: [length], value: depth(length) },
    ],
    time: { end: 10_000, step: 1000 },
  };
}

/** Root of the mean square of the depths' errors, in percent of the exact depths. */
export function channelError(depths, { depth }, spacing) {
  const errors = depths.map((y, node) => y / depth(node * spacing) - 1);
  return (100 * Math.hypot(...errors)) / Math.sqrt(errors.length);
}
