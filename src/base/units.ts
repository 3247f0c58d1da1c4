/** m */
export const FOOT = 0.3048;
/** The US gallon, m³. */
export const GALLON = 0.003785411784;

const AMOUNTS = new Map(
  Object.entries({
    mm: 0.001,
    cm: 0.01,
    dm: 0.1,
    m: 1,
    km: 1000,
    in: 0.0254,
    ft: FOOT,
    feet: FOOT,
    l: 0.001,
    m3: 1,
    ft3: FOOT ** 3,
    gal: GALLON,
  }),
);
const SPANS = new Map(Object.entries({ s: 1, sec: 1, min: 60, h: 3600, hr: 3600, d: 86_400, day: 86_400 }));
const SHORT_FORMS = new Map(Object.entries({ cfs: "ft3/s", gpm: "gal/min", lps: "l/s" }));
/** kg/m³. The first µ is the Greek letter, to which the micro sign is normalized. */
const CONCENTRATIONS = new Map(
  Object.entries({
    "g/l": 1,
    "mg/l": 1e-3,
    "g/m3": 1e-3,
    ppm: 1e-3,
    "μg/l": 1e-6,
    "ug/l": 1e-6,
    "mg/m3": 1e-6,
    ppb: 1e-6,
    "ng/l": 1e-9,
  }),
);

/** What takes a length, a speed, a flow or a concentration in this lower-case unit to SI; undefined for any other unit. */
export function factorToSi(unit: string): number | undefined {
  const plain = (SHORT_FORMS.get(unit) ?? unit).normalize("NFKC").replace("^", "");
  const [, amount = "", span = "s"] =
    /^([a-z]+?3?)(?:[/_ .·]?(s|sec|min|h|hr|d|day)(?:\^?[-−]1)?)?$/.exec(plain) ?? [];
  const size = AMOUNTS.get(amount);
  return CONCENTRATIONS.get(plain) ?? (size && size / Number(SPANS.get(span)));
}
