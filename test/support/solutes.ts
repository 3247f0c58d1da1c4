import { expect } from "vitest";
import { line, stormModel } from "./models.js";

export const AREA = Math.PI / 4;
export const SPEED = 0.2;
export const FLOW = SPEED * AREA;
export const FULL_PIPE = { diameter: 1, roughness: 0.001 };

/** A full pipe of 1 m diameter in 2 m segments, steady at 0.2 m/s. Node k is at x = 2k. */
export function pipe({
  solute = {},
  inlet = 0,
  injection = undefined,
  segments = 450,
  step = 60,
  end = 2500,
}) {
  return {
    network: line(segments, 2, FULL_PIPE),
    initial: { steady: true },
    solutes: [{ name: "dye", ...solute }],
    boundaries: [
      { name: "sink", type: "inflow", nodes: [0], value: FLOW, concentration: { dye: inlet } },
      { name: "spring", type: "head", nodes: [segments], value: 5 },
      ...(injection ? [{ name: "dose", type: "injection", nodes: [0], mass: 1, ...injection }] : []),
    ],
    time: { end, step },
  };
}

/** The small cave in a storm, with salt in its rock and dye and particles put into a sink. */
export function tracedStorm() {
  const model = stormModel();
  model.boundaries[3].concentration = { salt: 0.4 };
  return {
    ...model,
    solutes: [
      { name: "dye", dispersivity: 2, decay: 1e-5, immobile: { fraction: 0.2, exchange_rate: 1e-3 } },
      { name: "salt", diffusion: 1e-3, initial: 0.1 },
    ],
    boundaries: [
      ...model.boundaries,
      {
        name: "dose",
        type: "injection",
        solute: "dye",
        nodes: ["sink-1"],
        mass: 2,
        time: 500,
        duration: 600,
        particles: 40,
      },
    ],
  };
}

export function runUntil(model, end, afterUpdate = () => {}) {
  while (model.get_current_time() < end) {
    model.update_until(Math.min(end, model.get_current_time() + model.get_time_step()));
    afterUpdate();
  }
  return model;
}

export function flowAt(model, boundary, solute = "dye") {
  return model.get_solute_flows().find((flow) => flow.boundary === boundary && flow.solute === solute);
}

export function expectMassBalanced(model, tolerance = 1e-10) {
  const errors = Object.values(model.get_solute_balance()).map((balance) => Math.abs(balance.relative_error));
  expect(errors.length).toBeGreaterThan(0);
  expect(Math.max(...errors)).toBeLessThan(tolerance);
}

const times = ([a, b], [c, d]) => [a * c - b * d, a * d + b * c];
const over = (z, [c, d]) => times(z, [c, -d]).map((part) => part / (c * c + d * d));
const linear = (offset, slope, [a, b]) => [offset + slope * a, slope * b];
const polar = (size, angle) => [size * Math.cos(angle), size * Math.sin(angle)];

/**
 * The exact concentration in an endless pipe whose inlet takes water of concentration 1 from time 0. With
 * the immobile share f, v = SPEED/(1 − f), D = dispersivity·v and k = exchange rate/f, its transform is
 *
 *     C(x, s) = (1/s) · v/(v − D r) · exp(r x),   r = (v − √(v² + 4 D g))/(2 D),
 *     g = p + f/(1 − f) · k p/(k + p),   p = s + decay,
 *
 * and is inverted along a vertical line. `impulse` drops 1/s, for a unit of concentration × time.
 * `passing` drops v/(v − D r), for the concentration in the water that crosses x.
 */
export function exact(
  { dispersivity, decay = 0, immobile = undefined },
  x,
  t,
  { impulse = false, passing = false } = {},
) {
  if (t <= 0) return 0;
  const f = immobile?.fraction ?? 0;
  const k = immobile ? immobile.exchange_rate / f : 0;
  const v = SPEED / (1 - f);
  const D = dispersivity * v;
  const spacing = Math.PI / (2 * t);
  let total = 0;
  for (let n = 0; n < 600; n++) {
    const s = [4 / t, n * spacing];
    const p = linear(decay, 1, s);
    const g = times(p, linear(1, (f * k) / (1 - f), over([1, 0], linear(k, 1, p))));
    const [re, im] = linear(v * v, 4 * D, g);
    const r = linear(v / (2 * D), -1 / (2 * D), polar(Math.hypot(re, im) ** 0.5, Math.atan2(im, re) / 2));
    let value = polar(Math.exp(r[0] * x + s[0] * t), r[1] * x + s[1] * t);
    if (!passing) value = over(value, linear(1, -D / v, r));
    if (!impulse) value = over(value, s);
    total += (n === 0 ? 0.5 : 1) * value[0];
  }
  return (total * spacing) / Math.PI;
}
