/** ms */
const HOUR = 3_600_000;
const DAY = 24 * HOUR;
/** Two days short of the last that JavaScript can hold. */
const LAST_DATE = (1e8 - 2) * DAY;

/** Hours ahead of UTC. AST, CST and PST are those of North America, and BST is British. */
const ABBREVIATIONS = new Map(
  Object.entries({
    "Z UT UTC GMT TU WET": 0,
    "CET MEZ WEST BST": 1,
    "CEST MESZ EET": 2,
    "EEST MSK": 3,
    AWST: 8,
    JST: 9,
    ACST: 9.5,
    AEST: 10,
    ACDT: 10.5,
    AEDT: 11,
    NZST: 12,
    NZDT: 13,
    NDT: -2.5,
    ADT: -3,
    NST: -3.5,
    "AST EDT": -4,
    "EST CDT": -5,
    "CST MDT": -6,
    "MST PDT": -7,
    "PST AKDT": -8,
    "AKST HDT": -9,
    HST: -10,
  }).flatMap(([names, hours]) => names.split(" ").map((name): [string, number] => [name, hours])),
);
const OFFSET = /^(?:utc|gmt|tu)? ?([-+−]) ?(\d\d?)(?::?([0-5]\d))?$/i;

/** A clock: a fixed offset from UTC, or that of a place, with its daylight saving. Times are ms since 1970. */
export class TimeZone {
  static readonly UTC = new TimeZone("UTC", 0);
  /** An IANA name, or such as UTC+01:00. */
  readonly name: string;
  private readonly rule: number | Intl.DateTimeFormat;
  private readonly offsetsByDay = new Map<number, number>();

  private constructor(name: string, rule: number | Intl.DateTimeFormat) {
    this.name = name;
    this.rule = rule;
  }

  /** From an IANA name such as Europe/Paris, an offset such as UTC+1, or an abbreviation such as EST. */
  static named(written: string): TimeZone | undefined {
    const text = written.trim();
    const [, sign, hours, minutes = 0] = OFFSET.exec(text) ?? [];
    const ahead = sign
      ? (sign === "+" ? 1 : -1) * (+hours + +minutes / 60)
      : ABBREVIATIONS.get(text.toUpperCase());
    if (ahead !== undefined)
      return Math.abs(ahead) > 14 ? undefined : TimeZone.fixed(Math.round(ahead * HOUR));
    if (!/^[a-z]+(\/[-+\w]+){1,2}$/i.test(text)) return undefined;
    try {
      const format = new Intl.DateTimeFormat("en", { timeZone: text, timeZoneName: "longOffset" });
      return new TimeZone(format.resolvedOptions().timeZone, format);
    } catch {
      return undefined;
    }
  }

  static fixed(offset: number): TimeZone {
    return offset === 0 ? TimeZone.UTC : new TimeZone(`UTC${formatOffset(offset)}`, offset);
  }

  /** How far the clock is ahead of UTC. */
  offsetAt(instant: number): number {
    if (typeof this.rule === "number") return this.rule;
    const day = Math.floor(instant / DAY);
    const offset = this.offsetOnDay(day, this.rule);
    return offset === this.offsetOnDay(day + 1, this.rule) ? offset : lookUpOffset(instant, this.rule);
  }

  /** When the clock shows `reading`: never in the hour that it skips, and twice in the one that it repeats. */
  instantsOf(reading: number): number[] {
    const [before, after] = [this.offsetAt(reading - DAY), this.offsetAt(reading + DAY)];
    if (before === after) return [reading - before];
    return [reading - before, reading - after].filter(
      (instant) => instant + this.offsetAt(instant) === reading,
    );
  }

  /** In ISO 8601, such as 2025-03-04T14:30:00.000+01:00; empty for what is no date. */
  format(instant: number): string {
    if (!(Math.abs(instant) < LAST_DATE)) return "";
    const offset = Math.round(this.offsetAt(instant) / 60_000) * 60_000;
    const text = new Date(instant + offset).toISOString();
    return this === TimeZone.UTC ? text : text.replace("Z", formatOffset(offset));
  }

  private offsetOnDay(day: number, format: Intl.DateTimeFormat): number {
    const offset = this.offsetsByDay.get(day) ?? lookUpOffset(day * DAY, format);
    this.offsetsByDay.set(day, offset);
    return offset;
  }
}

function lookUpOffset(instant: number, format: Intl.DateTimeFormat): number {
  const [, sign, hours = 0, minutes = 0, seconds = 0] =
    /GMT(\D)(\d+):(\d+)(?::(\d+))?/.exec(format.format(instant)) ?? [];
  return (sign === "+" ? 1000 : -1000) * (3600 * +hours + 60 * +minutes + +seconds) || 0;
}

function formatOffset(offset: number): string {
  return `${offset < 0 ? "-" : "+"}${new Date(Math.abs(offset)).toISOString().slice(11, 16)}`;
}
