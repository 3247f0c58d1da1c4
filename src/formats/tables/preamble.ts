import { FLOW, measures, RATE } from "../../base/quantities.js";
import { TimeZone } from "../../base/time-zones.js";
import { plainLetters } from "../../base/units.js";
import { type Channel, readChannels } from "./data-loggers.js";
import { bareName, unitsInCell, unitsInHeading, unitsWithin, type WrittenUnit } from "./written-units.js";

/** What the lines above a table say of one of its columns. */
export interface ColumnFacts {
  readonly units: readonly WrittenUnit[];
  /** What it holds, where the heading is only a code. */
  readonly description?: string;
}

/** The word "unit", as a key or as the heading of a column of units. */
export const UNIT_WORD =
  /^(?:units?|units?[ _]of[ _]measure(?:ment)?|unites?|(?:mass)?einheit(?:en)?|unidad(?:e|es)?|unita|eenheid)$/;
export const ZONE_WORD =
  /^(?:tz|tz_cd|time[ _]?zone|zone|utc[ _]offset|zeitzone|fuseau(?:[ _]horaire)?|zona[ _]horaria|fuso[ _]orario)$/;

/** Words by which a title speaks of the readings, and not of the station's height or catchment. */
const READINGS_WORD =
  /\b(?:values?|data|readings?|(?:stream|in)?flows?|discharges?|levels?|stage|rain(?:fall)?|precipitations?|valeurs?|debits?|hauteurs?|niveau|pluies?|(?:mess)?werte?|abfluss|durchfluss|schuttung|wasserstand|niederschlag|valor[ei]s?|caudal|nivel|portata|livello)\b/;
const CONVERTED = / (?:conver|origin|umgerechnet)/;
/** The commonest parameter codes of the USGS, for files that have lost their comments. */
const USGS_PARAMETERS = new Map(
  Object.entries({
    "00010": "Temperature, water, degrees Celsius",
    "00045": "Precipitation, total, inches",
    "00060": "Discharge, cubic feet per second",
    "00065": "Gage height, feet",
    "72019": "Depth to water level, feet below land surface",
  }),
);

/** A line that speaks of units in passing. */
interface Mention {
  /** In lower case, each between blanks. */
  readonly words: string;
  readonly units: readonly WrittenUnit[];
  /** It speaks of the readings, or its unit can hardly be that of anything else. */
  readonly isOfReadings: boolean;
}

/** The titles, comments and settings above a table of series. */
export class Preamble {
  /** Whose logger wrote the file, if that matters for what its columns mean. */
  readonly maker: "Diver" | "Solinst" | undefined;
  private readonly text: string;
  /** The cells of each line. A key and its value are two cells. */
  private readonly lines: string[][];
  private readonly channels: readonly Channel[];
  private names: Set<string> | undefined;
  private mentions: readonly Mention[] | undefined;

  constructor(text: string) {
    this.text = text;
    this.lines = text
      .split("\n")
      .map((line) =>
        line
          .slice(0, 1000)
          .replace(/^[\s#"]+/, "")
          .replace(/[\s,;"]+$/, ""),
      )
      .filter(Boolean)
      .map((line) => line.split(/(?<!\d):|[=;\t]|,(?! )/).map((cell) => cell.replaceAll('"', "").trim()));
    this.channels = readChannels(text);
    const isSolinst = /serial_number|levelogger|solinst|\[instrument info/i.test(text);
    this.maker = isSolinst ? "Solinst" : /\bdiver\b|\[logger settings\]/i.test(text) ? "Diver" : undefined;
  }

  /** The zone that a line names. A Diver keeps it as its "Instrument number". */
  zone(): string | undefined {
    for (const [key, ...rest] of this.lines) {
      const value = rest.filter(Boolean).join(":");
      const isZone = ZONE_WORD.test(plain(key)) || plain(key) === "instrument number";
      const zone = isZone && [value, /(?:utc|gmt) ?[-+][\d:]+/i.exec(value)?.[0] ?? ""].find(TimeZone.named);
      if (zone) return zone;
    }
    return undefined;
  }

  /** Of the column at `position`. With `isAlone` it is the only one with readings, so the whole preamble is about it. */
  describe(header: readonly string[], position: number, isAlone: boolean): ColumnFacts {
    const description = this.usgsDescription(header[position]);
    if (description) {
      const units = unitsInHeading(description);
      return { description, units: units.length > 0 ? units : unitsInCell(description, true) };
    }
    const name = bareName(header[position]);
    const channel = this.channels.find((each) => bareName(each.name) === name);
    const stated = channel?.unit || this.statedUnit(header, position, isAlone);
    if (!stated) return { units: this.mentionedUnits(name, isAlone) };
    const units = unitsInCell(stated, true);
    // A list such as "time s, flow l/s".
    const listed = units[0]?.unit
      ? []
      : stated.split(/[,;] /).filter((item) => bareName(item).startsWith(`${name}_`));
    return { units: listed.length > 0 ? unitsInHeading(listed[0]) : units };
  }

  private namesOf(header: readonly string[]): Set<string> {
    this.names ??= new Set(header.map(bareName).filter(Boolean));
    return this.names;
  }

  /** A heading such as 01_00060_00003 joins the numbers that start a line of the comments. */
  private usgsDescription(heading: string): string | undefined {
    const [, series, parameter, statistic] =
      /^(?:(\d+)_|X_|X_\w+?_)?(\d{5})(?:_(\d{5}))?$/.exec(heading) ?? [];
    if (!parameter) return undefined;
    const numbers = [series ?? "\\d+", parameter, statistic].filter(Boolean).join("[ \\t]+");
    const line = new RegExp(`^[#" \\t]*${numbers}(?:[ \\t]+-?\\d+)*[ \\t]+([a-z].*)`, "im").exec(this.text);
    return (
      line?.[1].replace(/[\s,;"]+$/, "") ??
      (heading === parameter && parameter[0] !== "0" ? undefined : USGS_PARAMETERS.get(parameter))
    );
  }

  /** From a line such as "UNIT: m": below the column's name, in a row of units, or for the file's one column. */
  private statedUnit(header: readonly string[], position: number, isAlone: boolean): string | undefined {
    const { lines } = this;
    const name = bareName(header[position]);
    const names = this.namesOf(header);
    const stated = lines.flatMap(([key, ...beside], index) => {
      // Older Leveloggers put each value on the line below its key.
      const cells = beside.length === 0 && UNIT_WORD.test(plain(key)) ? (lines[index + 1] ?? []) : beside;
      const words = plain(key).split(/[ _]/);
      const isUnitLine = UNIT_WORD.test(plain(key)) || words.some((word) => UNIT_WORD.test(word));
      if (!isUnitLine || !cells.some(Boolean)) return [];
      const above = lines
        .slice(Math.max(0, index - 3), index)
        .flatMap((line) => line.filter(Boolean).map(bareName));
      const qualifier = words.filter((word) => !UNIT_WORD.test(word)).join("_");
      const isPlain = UNIT_WORD.test(plain(key)) || READINGS_WORD.test(qualifier);
      const subject =
        (names.has(qualifier) ? qualifier : undefined) ??
        (isPlain ? above.findLast((each) => names.has(each)) : "");
      return [{ cells, subject }];
    });
    const row = stated.find(({ cells }) => cells.filter(Boolean).length > 1 && cells.length < header.length);
    if (row) return row.cells[position - 1];
    const last = lines.at(-1) ?? [];
    const isRowOfUnits = last.length > 1 && last.every((cell) => cell === "" || unitsInCell(cell)[0]?.unit);
    if (isRowOfUnits) return last[position];
    const general = stated.filter(({ subject }) => subject === undefined);
    const own =
      stated.find(({ subject }) => subject === name) ??
      (isAlone || general.length === 1 ? general[0] : undefined);
    return own?.cells.find(Boolean);
  }

  /** From a title such as "Discharge in l/s", or a legend such as "Q: cubic feet per second". */
  private mentionedUnits(name: string, isAlone: boolean): WrittenUnit[] {
    this.mentions ??= this.lines.map(readMention).filter(({ units }) => units.length > 0);
    const ownWords = ` ${name.replaceAll("_", " ")} `;
    const own = this.mentions.filter(({ words }) => name !== "" && words.includes(ownWords));
    return (
      own.length > 0 ? own : this.mentions.filter(({ isOfReadings }) => isAlone && isOfReadings)
    ).flatMap(({ units }) => units);
  }
}

function readMention(cells: readonly string[]): Mention {
  const line = cells.filter(Boolean).join(": ");
  const words = ` ${plain(line).replace(/[^a-z\d]+/g, " ")} `;
  // A setting such as "Level offset: 3 ft" gives the unit of its own number.
  const isSetting = cells.slice(1).some((cell) => /^[-+]?[\d.]/.test(cell));
  // "Discharge in l/s" leaves no doubt, whether or not the unit is known.
  const [, subject = "", phrase] =
    /^(\S+(?: \S+)?) (?:in|en) ([^\s\d]\S*(?: per \S+)?)$/i.exec(line.replace(/\.$/, "")) ?? [];
  const plainly = READINGS_WORD.test(plain(subject)) && !CONVERTED.test(words) ? unitsInCell(phrase) : [];
  const declared = plainly.filter(({ unit, text }) => unit || /\/| per /.test(text));
  // Of a line on what was converted, only the unit that it was converted to counts.
  const present = CONVERTED.test(words) ? (/\b(?:to|into|nach|en|a) (.*)/i.exec(line)?.[1] ?? "") : line;
  const units = isSetting ? [] : declared.length > 0 ? declared : unitsWithin(present);
  const isRate = units.some(({ unit }) => measures(unit, FLOW) || measures(unit, RATE));
  const isBare = units.some(({ text }) => line.replace(/^[([]|[)\]]$/g, "") === text);
  return {
    words,
    units: units.map((written) => ({ ...written, isMention: true })),
    isOfReadings: isRate || isBare || READINGS_WORD.test(words) || /^ units? /.test(words),
  };
}

function plain(text: string): string {
  return plainLetters(text).toLowerCase().trim();
}
