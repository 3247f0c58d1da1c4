import { DURATION, measures, TEMPERATURE } from "../../base/quantities.js";
import { parseUnit, plainLetters, type Unit } from "../../base/units.js";

/** What a file says that may be the unit of a column. */
export interface WrittenUnit {
  readonly text: string;
  /** Undefined if it looks like a unit and is not known. */
  readonly unit: Unit | undefined;
  /** False for what may just as well be part of a name, as in sink_c. */
  readonly isCertain: boolean;
  /** It is only mentioned above the table, where other units may be too. */
  readonly isMention?: boolean;
}

/** HOBOware ends a heading with the serial numbers of logger and sensor. */
const SERIAL_NUMBERS = /\s*\([^()]*\bS\/N\b.*$/i;
const BRACKETED = /\(((?:[^()]|\([^()]*\))*)\)|\[([^[\]]*)\]|\{([^{}]*)\}/g;
/** In words. */
const LONGEST_PHRASE = 5;
/** Units that are likelier part of the name of a place. */
const EVERYDAY_WORD = /^(?:miles?|yards?|foot|inch|pieds?|pies|zoll|bars?|atm|pascal)$/i;
const PREPOSITION = /^(?:in|en|em) +(?=\S)/i;
/** What may follow a unit without changing it: a datum, or the conditions of the measurement. */
const DATUM =
  /(?:(?<=^m)|[ _]+)(?:\+ ?)?(?:a\.? ?[sm]\.? ?s?\.? ?l|a?od|ahd|ngf|ign|nn|nhn|nap|taw|navd|ngvd|msl|s\.? ?[nl]\.? ?m|ue?\.? ?(?:nn|nhn|[am])|w\.?e)(?![a-z]).*$|[ _]+(?:above|below|over|uber|unter|sobre|at|of water|d'eau|de agua)(?![a-z]).*$/i;
/** Words in brackets, or after a unit, that describe the readings or their place. */
const DESCRIPTION = new RegExp(
  `^(?:${[
    "si|test|high|low|dry|wet|raw|obs|sim|avg|smp|tot|max|mean|sum|est|calc|corr|comp|inst|abs|rel|net|new|old|out|total|daily|hourly|data|value",
    "average|median|minimum|maximum|instantaneous|provisional|final|model|input|base|baseflow|storm|flood|peak|[a-z]{3,}ed",
    "sink|spring|inlet|outlet|inflow|outflow|cave|sump|river|stream|well|gauge|gage|logger|sensor|site|station|node",
    "north|south|east|west|upper|lower|left|right|main|upstream|downstream",
    "brute?|mesuree?|moyen(?:ne)?|corrigee?|amont|aval|roh|gemessen|mittel(?:wert)?|medi[ao]|medido",
  ].join("|")})$`,
  "i",
);

/** The possible units in a heading or a title, the likeliest first. */
export function unitsInHeading(heading: string): WrittenUnit[] {
  const text = heading.slice(0, 300).replace(SERIAL_NUMBERS, "");
  const bracketed = [...text.matchAll(BRACKETED)].flatMap(([, round, square, curly]) =>
    unitsInCell(round ?? square ?? curly, round === undefined),
  );
  const rest = text.replace(BRACKETED, " ").trim();
  const [, ...phrases] = rest.split(/[,;:=]\s*(?!\d)/);
  const listed = phrases.flatMap((phrase) => knownUnit(phrase) ?? []);
  const known = [...bracketed.filter(({ unit }) => unit), ...listed];
  if (known.some(({ isCertain }) => isCertain)) return known;
  const last = phrases.at(-1)?.trim();
  const ending = unitsAtEnd(rest);
  if (ending.some(({ isCertain }) => isCertain)) return ending;
  const isHobo = last !== undefined && SERIAL_NUMBERS.test(heading);
  const unknown = isHobo || (last && !last.includes(" ")) ? unitsInCell(last, isHobo) : [];
  // A bracket after level_m is a remark.
  return ending.some(({ text }) => text === "m")
    ? ending
    : [...bracketed, ...unknown, ...ending, ...unitsWithin(rest)];
}

/** The unmistakable units anywhere in a name or a sentence, but for those of a number, as in "20 cm". */
export function unitsWithin(text: string): WrittenUnit[] {
  const words = text
    .slice(0, 300)
    .replace(/(?<=[a-z]{3})(?=[A-Z]{2})|^Q(?=ls|m3)|CUNIT/g, "$& ")
    .split(/[\s_,;:=|<>()[\]]+|\.(?!\S)/)
    .filter(Boolean);
  const found: WrittenUnit[] = [];
  for (let first = 0; first < words.length; first++) {
    for (let count = Math.min(LONGEST_PHRASE, words.length - first); count > 0; count--) {
      const phrase = words.slice(first, first + count).join(" ");
      const unit = /^(?:\d|in |en )/i.test(phrase) ? undefined : parseUnit(phrase);
      if (!unit) continue;
      const written = { text: phrase, unit, isCertain: false };
      if (
        !mayBeName(written) &&
        !EVERYDAY_WORD.test(phrase) &&
        !/^(?:[-+]?[\d.]+|from)$/i.test(words[first - 1] ?? "")
      )
        found.push(written);
      first += count - 1;
      break;
    }
  }
  return found;
}

/** The unit in a place that usually holds one, such as brackets. With `isForUnits`, the place holds nothing else. */
export function unitsInCell(cell: string, isForUnits = false): WrittenUnit[] {
  const text = cell
    .slice(0, 300)
    .trim()
    .replace(/^\[(.*)\]$|^\((.*)\)$/, "$1$2")
    .trim();
  if (/^(|-+|1|\d+[nsd]|units?|unknown|n\/?a)$/i.test(text) || isDescription(text)) return [];
  const known = [text, ...text.split(/[,;]\s*(?!\d)/)].map(knownUnit).find(Boolean);
  if (known) return [{ ...known, isCertain: isForUnits || !isLabel(known.text) }];
  return isForUnits || looksLikeUnit(text) ? [{ text, unit: undefined, isCertain: true }] : [];
}

/** A heading's name, without its unit and remarks, in lower case and with underscores. */
export function bareName(heading: string): string {
  const [name] = heading.slice(0, 300).split(/\s*[,([{]/);
  return plainLetters(name)
    .trim()
    .toLowerCase()
    .replace(/[\s_-]+/g, "_");
}

function knownUnit(phrase: string): WrittenUnit | undefined {
  const words = phrase.trim().split(" ");
  while (words.length > 1 && isDescription(words[words.length - 1])) words.pop();
  const whole = words.join(" ");
  for (const text of [whole.replace(PREPOSITION, ""), whole]) {
    const unit = parseUnit(text) ?? parseUnit(plainLetters(text).replace(DATUM, ""));
    // "in h" is inches an hour only if nothing is lost by it: hours alone are no reading.
    if (unit && (text === whole || !measures(unit, DURATION))) return { text, unit, isCertain: true };
  }
  return undefined;
}

/** From the last words of a name such as flow_l_s or "Rain in mm", the longest first. */
function unitsAtEnd(name: string): WrittenUnit[] {
  const words = name
    .split(/[\s_]+|\.(?=[a-z])|(?<=[a-z]{3})-(?=[a-z])/i)
    .filter(Boolean)
    .slice(-12);
  while (words.length > 1 && isDescription(words[words.length - 1])) words.pop();
  const found = words.flatMap((word, first) => {
    const known = /^\d/.test(word) ? undefined : knownUnit(words.slice(first).join(" "));
    if (!known || /^(?:mi|miles?|yards?|hm|pie)$/i.test(known.text)) return [];
    const isTemperature = /^temp/i.test(name) && measures(known.unit, TEMPERATURE);
    return [{ ...known, isCertain: isTemperature || !mayBeName(known) }];
  });
  const ratio = /(?:\S+ per \S+|\S+ ?\/ ?\S+)$/i.exec(words.join(" "))?.[0];
  // "Q/cfs" is the quantity over its unit.
  const over = ratio && found.length === 0 && knownUnit(words.join(" ").replace(/^[^/]*\//, ""));
  if (over && !isPlaceOrTime(over)) return [over];
  const isUnknownRatio =
    ratio &&
    !found.some(({ text }) => text.length >= ratio.length) &&
    ratio.split(/\/| per /i).some(parseUnit);
  return isUnknownRatio ? [{ text: ratio, unit: undefined, isCertain: true }] : found;
}

function mayBeName(written: WrittenUnit): boolean {
  return (
    /^(?:[a-z]\d?|in|ms|us|mi|ha|ac|af|mc|lt|pa|pie|hm|%)$/i.test(written.text) || isPlaceOrTime(written)
  );
}

/** Such as the end of level_min, rain_day or sink_c_d. */
function isPlaceOrTime({ text, unit }: WrittenUnit): boolean {
  return measures(unit, DURATION) || /^[cdfghkvw] /i.test(text);
}

/** Such as the S2 or the D of "Flow (S2)", which name a sensor. */
function isLabel(text: string): boolean {
  return /^[A-Z]\d$|^[DGHJSW]$|^min$|^\d+ ?(?:min|h|d)$/.test(text);
}

function isDescription(text: string): boolean {
  return plainLetters(text)
    .split(/[\s,_]+/)
    .every((word) => DESCRIPTION.test(word.replace(/\.$/, "")));
}

/** Signs and lone lower-case words are taken for units. Names, codes and phrases are remarks. */
function looksLikeUnit(text: string): boolean {
  const words = text.split(/[\s-]+/);
  if (/[/°^²³µμ%]|\b(?:per|par|pro|por)\b/i.test(text) && /\p{L}/u.test(text)) return true;
  if (PREPOSITION.test(text) || words[0] === "m") return true;
  // Such as the 100 m at which a sensor lies.
  if (/^\d+(?:[.,]\d+)? ?(?:[kc]?m|ft)$/.test(text)) return false;
  if (words.length > 1)
    return words.some((word) => word.length > 1 && !measures(parseUnit(word) ?? parseUnit("s"), DURATION));
  return /^\p{Ll}|^\p{L}{2,3}$/u.test(text);
}
