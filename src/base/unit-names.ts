/** m */
export const FOOT = 0.3048;
/** The US gallon, m³. */
export const GALLON = 0.003785411784;
/** The pressure of a metre of water, by convention, Pa. */
export const METRE_OF_WATER = 9806.65;

const DAY = 86_400;
const ACRE = 43_560 * FOOT ** 2;

/** The power of each base unit. */
export type Powers = Readonly<Record<string, number>>;

export interface NamedUnit {
  readonly factor: number;
  readonly powers: Powers;
  /** The °C at which a scale of temperature reads 0. */
  readonly zero?: number;
}

const PRESSURE = { kg: 1, m: -1, s: -2 };
const ENERGY = { kg: 1, m: 2, s: -2 };

/**
 * The size in SI of each unit, by its spellings in lower case without accents: English, French, German, Spanish,
 * Italian and Dutch. A spelling with a capital is known only by it. Plurals need no entry.
 */
const SIZES: readonly [Powers, Record<string, number>][] = [
  [
    { m: 1 },
    {
      "m meter metre metro metri": 1,
      "km kilometer kilometre kilometro": 1e3,
      hm: 100,
      "dm decimeter decimetre dezimeter": 0.1,
      "cm centimeter centimetre zentimeter centimetro centimetri": 0.01,
      "mm millimeter millimetre milimetro millimetro millimetri": 1e-3,
      "um micrometer micrometre": 1e-6,
      "ft foot feet pied pie piedi fuss voet": FOOT,
      "in inch pouce zoll pulgada pollici": FOOT / 12,
      "yd yard": 3 * FOOT,
      "mi mile": 5280 * FOOT,
    },
  ],
  [{ m: 2 }, { "ha hectare hektar hectarea": 1e4, "ac acre": ACRE }],
  [
    { m: 3 },
    {
      "l lt ltr liter litre litro litri": 1e-3,
      "ml milliliter millilitre": 1e-6,
      "hl hectoliter hectolitre": 0.1,
      "Ml ML megaliter megalitre": 1e3,
      "cbm mc": 1,
      cf: FOOT ** 3,
      "gal gallon usgal": GALLON,
      mgal: 1e6 * GALLON,
      "af acft acreft acrefoot acrefeet": ACRE * FOOT,
    },
  ],
  [
    { s: 1 },
    {
      "ms millisecond": 1e-3,
      "s sec sek seg second seconde sekunde segundo secondo secondi": 1,
      "min mn minute minuto minuti minuut": 60,
      "h hr std hour heure stunde hora ora ore uur": 3600,
      "d day jour tag dia giorno giorni dag": DAY,
      "wk week semaine woche semana": 7 * DAY,
      "yr year jahr ano anno jaar": 365.25 * DAY,
    },
  ],
  [
    { m: 3, s: -1 },
    {
      "cms cumec": 1,
      "cfs cusec": FOOT ** 3,
      kcfs: 1e3 * FOOT ** 3,
      cfm: FOOT ** 3 / 60,
      lps: 1e-3,
      lpm: 1e-3 / 60,
      lph: 1e-3 / 3600,
      gpm: GALLON / 60,
      gph: GALLON / 3600,
      gpd: GALLON / DAY,
      mgd: (1e6 * GALLON) / DAY,
      mld: 1e3 / DAY,
    },
  ],
  [
    { kg: 1 },
    {
      tonne: 1e3,
      "kg kilogram kilogramme": 1,
      "g gram gramm gramme gramo": 1e-3,
      "mg milligram milligramm milligramme miligramo": 1e-6,
      "ug mcg microgram mikrogramm microgramme microgramo": 1e-9,
      "ng nanogram": 1e-12,
      "lb pound": 0.45359237,
    },
  ],
  // By mass, in water.
  [
    { kg: 1, m: -3 },
    { ppm: 1e-3, ppb: 1e-6 },
  ],
  [
    PRESSURE,
    {
      "pa pascal": 1,
      "hpa hectopascal mbar millibar": 100,
      "kpa kilopascal": 1e3,
      MPa: 1e6,
      "dbar decibar": 1e4,
      "bar barg bara": 1e5,
      "psi psig psia": 6894.757293168,
      atm: 101_325,
      mmhg: 133.322387415,
      inhg: 3386.38864,
      "mh2o mwc mws mce mca": METRE_OF_WATER,
      "cmh2o cmwc cmws cmce": METRE_OF_WATER / 100,
      "mmh2o mmwc mmws mmce": METRE_OF_WATER / 1000,
      fth2o: METRE_OF_WATER * FOOT,
      "inh2o inwc": (METRE_OF_WATER * FOOT) / 12,
    },
  ],
  [ENERGY, { "J joule": 1, kj: 1e3, mj: 1e6 }],
  [
    { ...ENERGY, s: -3 },
    { "w watt": 1, kw: 1e3 },
  ],
  [{}, { "% percent": 0.01, "‰ permil permille": 1e-3 }],
  // What else loggers record. It is never converted to the above, so each has a base of its own.
  [{ S: 1 }, { "mS millisiemens": 1e-3, "us microsiemens": 1e-6, siemens: 1 }],
  [{ V: 1 }, { "v volt": 1, mv: 1e-3 }],
  [{ NTU: 1 }, { "ntu fnu": 1 }],
  [{ lx: 1 }, { lux: 1 }],
];

const TEMPERATURES: Record<string, readonly [degree: number, zero: number]> = {
  "c celsius centigrade": [1, 0],
  "f fahrenheit": [5 / 9, -160 / 9],
  "k kelvin": [1, -273.15],
};

export const NAMED_UNITS = new Map<string, NamedUnit>();
for (const [powers, sizes] of SIZES) {
  for (const [names, factor] of Object.entries(sizes)) {
    for (const name of names.split(" ")) NAMED_UNITS.set(name, { factor, powers });
  }
}
for (const [names, [factor, zero]] of Object.entries(TEMPERATURES)) {
  for (const name of names.split(" ")) NAMED_UNITS.set(name, { factor, zero, powers: { K: 1 } });
}

/** Letters that are units of time only as divisors, as in mm/a and m3/j. */
export const DIVISORS = new Map(Object.entries({ a: "yr", an: "yr", y: "yr", j: "d" }));
