const storm = (peak) => ({ times: [0, 3600, 7200], values: [peak / 50, peak, peak / 50] });
const defaults = { diameter: 1, roughness: 0.03 };
const time = { end: 14_400, step: 60 };

/** A two-hour storm in a generated cave of about so many conduits. */
export function cave(conduits, { isDry = false } = {}) {
  const head = isDry ? 0 : 5000;
  return {
    network: {
      generate: { cave: { length: 6 * conduits, sinks: conduits / 100, loops: conduits / 100 } },
      defaults,
    },
    initial: { head },
    boundaries: [
      { type: "inflow", nodes: { name: "sink-*" }, split: true, value: storm(1) },
      { type: "head", nodes: ["spring"], value: head },
    ],
    time,
  };
}

/** The same in a flooded lattice, from three inlets to one corner. */
export function lattice(shape) {
  const count = shape[0] * shape[1] * shape[2];
  return {
    network: { generate: { lattice: { shape, spacing: 10 } }, defaults },
    initial: { head: 500 },
    boundaries: [
      { type: "inflow", nodes: [count - 1, count >> 1, Math.floor(count / 3)], value: storm(0.5) },
      { type: "head", nodes: [0], value: 500 },
    ],
    time,
  };
}

/** The model with a year of hourly inflow: a storm every five days on average, each with a quick and a slow recession. */
export function withHourlyYear(model) {
  const [inflow, ...others] = model.boundaries;
  const [base, peak] = inflow.value.values;
  let [seed, quick, slow] = [1, 0, 0];
  const random = () => {
    seed = (seed * 48271) % 2147483647;
    return seed / 2147483647;
  };
  const values = Array.from({ length: 8761 }, () => {
    const rain = random() < 1 / 120 ? -0.4 * peak * Math.log(random()) : 0;
    quick = quick * Math.exp(-1 / 6) + rain;
    slow = slow * Math.exp(-1 / 240) + 0.03 * rain;
    return base + quick + slow;
  });
  const value = { times: values.map((_, hour) => 3600 * hour), values };
  return { ...model, boundaries: [{ ...inflow, value }, ...others], time: { end: 3600 * 8760, step: 3600 } };
}
