import { DIVISORS, NAMED_UNITS, type NamedUnit, type Powers } from "./unit-names.js";

export { FOOT, GALLON, METRE_OF_WATER } from "./unit-names.js";

/** A value in this unit is `value × factor + zero` in SI, where temperatures are in °C. */
export interface Unit {
  readonly factor: number;
  readonly zero: number;
  /** Equal for units that convert to each other, such as "m3 s-1". */
  readonly dimension: string;
}

interface Term {
  readonly unit: NamedUnit;
  readonly power: number;
}

const LONGEST_UNIT = 80;

/** Words and signs that say the same as a plainer spelling. Applied in order, to text without accents. */
const REWRITES: readonly [RegExp, string][] = [
  [/\b(?:per|par|pro|por|al|je)\b/gi, "/"],
  // The ring of °C is often mangled by a wrong encoding.
  [
    /(?:[°*\ufffd]|[a¬]°|i¿1\/2|\b(?:deg(?:ree|re)?s?|grad(?:os?|i)?)\.?) ?(?=(?:[cfk]|celsius|centigrade|fahrenheit|kelvin)\b)/gi,
    "",
  ],
  [/\b(mm|cm|m|ft|in)\.? ?(h2o|wc|ws|ce|hg)\b/gi, "$1$2"],
  [/\bac(?:re)?[- ]f(?:ee|oo)?t\b/gi, "acft"],
  [/\bmillion gal/gi, "mgal"],
  [/\bmgallons?\b/gi, "mgal"],
  [/\b(?:cubic |cu[. ]+|cu(?=ft|m\b)|kubik|kubieke )([a-z]+)/gi, "$13"],
  [/\b(?:square |sq\.? ?|quadrat|vierkante )([a-z]+)/gi, "$12"],
  [/[- ](?:cubes?|cubicos?|cub[io])\b/gi, "3"],
  [/[- ](?:carres?|cuadrados?|quadrat[io])\b/gi, "2"],
  [/^x? ?10(?:\^|\*\*)(-?\d\d?)/, "1e$1"],
  [/^x ?(?=\d)/, ""],
  [/^tenths? of (?:an? )?/i, "0.1 "],
  [/\^\(?|\*\*/g, ""],
];
/** A divider, a number such as the 15 of mm/15min, or a name with its power. */
const TOKEN = /[ .·⋅*×()]*(?:(\/)|(\d+(?:[.,]\d+)?(?:e-?\d+)?)|([a-z]+(?:2o)?|[%‰])(-?[1-4](?!\d))?)[ .)]*/iy;

/**
 * Reads a unit as people write it: "l/s", "m³ s⁻¹", "cubic feet per second", "m3_h", "mm/15min", "Deg C".
 * Undefined if any part of it is unknown.
 */
export function parseUnit(written: string): Unit | undefined {
  const terms = written.length > LONGEST_UNIT ? undefined : readTerms(plainSpelling(written));
  if (!terms?.some(({ unit }) => !isNumber(unit))) return undefined;
  const powers: Record<string, number> = {};
  let factor = 1;
  for (const { unit, power } of terms) {
    factor *= unit.factor ** power;
    for (const [base, own] of Object.entries(unit.powers)) powers[base] = (powers[base] ?? 0) + own * power;
  }
  if (!(factor > 0 && factor < Infinity) || !isPrefix(terms, powers)) return undefined;
  // Within another unit, as in W/m/K, a degree is a difference.
  const zero = terms.length === 1 && terms[0].power === 1 ? (terms[0].unit.zero ?? 0) : 0;
  return { factor: withoutRoundOff(factor), zero, dimension: dimensionOf(powers) };
}

export function toSi(value: number, { factor, zero }: Unit): number {
  return value * factor + zero;
}

/** 0.001 where the arithmetic gave 0.0010000000000000002. */
export function withoutRoundOff(factor: number): number {
  return Number(factor.toPrecision(15));
}

export function dimensionOf(powers: Powers): string {
  return Object.entries(powers)
    .filter(([, power]) => power !== 0)
    .map(([base, power]) => `${base}${power}`)
    .sort()
    .join(" ");
}

/** Without accents, raised digits or Greek letters. */
export function plainLetters(text: string): string {
  return text
    .replace(/[º˚]/g, "°")
    .replace(/Â(?=[°²³µ])/g, "")
    .normalize("NFKD")
    .replace(/\p{M}/gu, "")
    .replace(/[−–]/g, "-")
    .replace(/[⁄∕]/g, "/")
    .replaceAll("μ", "u")
    .replaceAll("ß", "ss");
}

function plainSpelling(written: string): string {
  const plain = plainLetters(written.replace(/^10(?=[⁻¹²³⁴-⁹])/, "10^"))
    .replace(/[\s_]+/g, " ")
    .trim();
  return REWRITES.reduce((text, [pattern, plainer]) => text.replace(pattern, plainer), plain);
}

const NO_POWERS: Powers = {};

function isNumber({ powers }: NamedUnit): boolean {
  return powers === NO_POWERS;
}

/** A unit may start with a tenth or a hundredth, or count thousands of m³. "100 m" is a length, and no unit. */
function isPrefix(terms: readonly Term[], powers: Powers): boolean {
  const leading = terms.slice(
    0,
    terms.findIndex(({ unit }) => !isNumber(unit)),
  );
  const exponent = leading.reduce((sum, { unit, power }) => sum + power * Math.log10(unit.factor), 0);
  return (
    Math.abs(exponent - Math.round(exponent)) < 1e-9 && (exponent < 0.5 || (exponent > 2.5 && powers.m === 3))
  );
}

/** All that follows a divider divides: l/s/km2 and l/s·km2 are the same. */
function readTerms(text: string): Term[] | undefined {
  const terms: Term[] = [];
  let isDividing = false;
  if (text.endsWith("/")) return undefined;
  for (let offset = 0; offset < text.length; offset = TOKEN.lastIndex) {
    TOKEN.lastIndex = offset;
    const [, divider, number, name, written] = TOKEN.exec(text) ?? [];
    if (divider && terms.length > 0) isDividing = true;
    else if (number) {
      const isFraction = isDividing && terms.every(({ unit }) => isNumber(unit));
      isDividing ||= terms.some(({ unit }) => !isNumber(unit));
      terms.push({
        unit: { factor: Number(number.replace(",", ".")), powers: NO_POWERS },
        power: isDividing ? -1 : 1,
      });
      // As in 1/10 mm.
      if (isFraction) isDividing = false;
    } else {
      const power = Number(written ?? 1);
      const units: NamedUnit[] = name ? unitsCalled(name, isDividing, power < 0) : [];
      if (units.length === 0) return undefined;
      for (const [index, unit] of units.entries()) {
        const own: number = index === units.length - 1 ? power : 1;
        isDividing ||= own > 0 && isDivisorOf(unit, own, terms.at(-1));
        terms.push({ unit, power: isDividing ? -Math.abs(own) : own });
      }
    }
  }
  const last = terms.at(-1);
  return last && !isNumber(last.unit) ? terms : undefined;
}

/** Column names drop the stroke: nobody means a product by m3s, l_s or mg_l. */
function isDivisorOf({ powers }: NamedUnit, power: number, before: Term | undefined): boolean {
  if (!before || isNumber(before.unit)) return false;
  const isTime = dimensionOf(powers) === "s1";
  const isVolume = dimensionOf(powers) === (power === 3 ? "m1" : "m3");
  const first = dimensionOf(before.unit.powers);
  return isTime || (isVolume && first === "kg1") || first === "S1";
}

/** One unit, or an amount and a time or volume that are written as one word, as in ls, mmh and mgl. */
function unitsCalled(name: string, isDividing: boolean, hasNegativePower: boolean): NamedUnit[] {
  const lower = name.toLowerCase();
  const isShortPair = hasNegativePower && /^[cm]?ms$/.test(name);
  const whole = isDividing || hasNegativePower ? (DIVISORS.get(lower) ?? name) : name;
  const unit = isShortPair ? undefined : unitCalled(whole);
  if (unit) return [unit];
  const [, amount, divisor] =
    /^([mc]?m|l|in|ft)(s|sec|min|h|hr|d|day)$/.exec(lower) ?? /^([mun]?g)(l)$/.exec(lower) ?? [];
  return amount ? [amount, divisor].flatMap((part) => NAMED_UNITS.get(part) ?? []) : [];
}

function unitCalled(name: string): NamedUnit | undefined {
  // Mm³ is a million m³ to some, and a billionth to the SI.
  if (name === "Mm") return undefined;
  const lower = name.toLowerCase();
  const singulars = [/s$/, /es$/, /[ne]$/, /en$/].map((ending) => lower.replace(ending, ""));
  const spellings = [
    name,
    lower,
    ...singulars.filter((word) => word.length > 2 || /^(hr|yr|lb)$/.test(word)),
  ];
  return spellings.map((spelling) => NAMED_UNITS.get(spelling)).find(Boolean);
}
