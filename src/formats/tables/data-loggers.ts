import { FormatError } from "../files.js";
import { BLANKS, Cells } from "./cells.js";
import type { DelimitedText } from "./delimited.js";

/** One sensor of a logger. */
export interface Channel {
  readonly name: string;
  readonly unit: string;
}

/** The settings are within this many characters of the file's start. */
const LONGEST_SETTINGS = 100_000;
/** Several times what any logger holds. */
const MOST_READINGS = 1_000_000;
const MOST_CHANNELS = 32;

/** The table in a logger's own file, which has no header: Solinst's .lev and .xle, and a Diver's .mon. */
export function readLoggerFile(text: string): (DelimitedText & { preamble: string }) | undefined {
  const start = text.slice(0, LONGEST_SETTINGS);
  if (start.includes("<Body_xle")) return readXle(text);
  const data = /^\[Data\][ \t]*\n(?:[ \t]*\d+[ \t]*\n)?(?=\s{0,99}(\d.*))/im.exec(start);
  const channels = data ? readChannels(start.slice(0, data.index)) : [];
  if (!data || channels.length === 0) return undefined;
  const preamble = start.slice(0, data.index + data[0].length);
  const delimiter =
    [";", "\t"].find((each) => data[1].includes(each)) ?? (/^\S+ \S+,\S+,/.test(data[1]) ? "," : BLANKS);
  const rows = new Cells(text, delimiter, preamble.length, preamble.split("\n").length);
  const times = /^\d+:\d\d/.test(rows.cell(0, 1)) ? ["Date", "Time"] : ["Date"];
  return { header: [...times, ...channels.map(({ name }) => name)], rows, delimiter, preamble };
}

/** From sections such as [Channel 1]. Those "from data header" come last, and are the ones that the readings follow. */
export function readChannels(settings: string): Channel[] {
  const channels = new Map<number, Channel>();
  for (const [, number, section] of settings.matchAll(/^\[Channel (\d\d?)[^\]\n]*\].*((?:\n(?!\[).*)*)/gim)) {
    const setting = (key: string): string | undefined =>
      new RegExp(`^ *${key} *=(.*)`, "im").exec(section)?.[1].trim();
    // A Diver gives its unit only after the numbers of its range.
    const range = ["Range", "Reference level", "Reference"].map(setting).find(Boolean);
    const unit = setting("Unit") ?? range?.replace(/^[-+\d., ]+/, "") ?? "";
    channels.set(+number, { name: setting("Identification")?.replace(/^\d: */, "") ?? "", unit });
  }
  return [...channels].sort(([a], [b]) => a - b).map(([, channel]) => channel);
}

/** An .xle is XML without nesting or entities below its <Log> elements. Each of those becomes a row, numbered from 1. */
function readXle(text: string): DelimitedText & { preamble: string } {
  const [preamble, ...logs] = text.split(/<Log\b/, MOST_READINGS + 2);
  if (logs.length > MOST_READINGS)
    throw new FormatError(`it has more than the limit of ${MOST_READINGS} readings.`);
  const channels: Channel[] = [];
  for (let number = 1; number <= MOST_CHANNELS && preamble.includes(`<Ch${number}_data_header`); number++) {
    const section = preamble.slice(preamble.indexOf(`<Ch${number}_data_header`));
    channels.push({ name: element(section, "Identification"), unit: element(section, "Unit") });
  }
  if (channels.length === 0 || !text.includes("</Body_xle>")) {
    throw new FormatError("it is a Levelogger's .xle file that is damaged or cut short. Save it again.");
  }
  const names = ["Date", "Time", "ms", ...channels.map((_, index) => `ch${index + 1}`)];
  const lines = logs.map((log) => names.map((name) => element(log, name)).join("\t"));
  const header = [
    "Date",
    "Time",
    "ms",
    ...channels.map(({ name, unit }) => (unit ? `${name} [${unit}]` : name)),
  ];
  return { header, rows: new Cells(lines.join("\n"), "\t"), delimiter: "\t", preamble: "Solinst" };
}

function element(xml: string, name: string): string {
  const start = xml.indexOf(`<${name}>`);
  const end = xml.indexOf(`</${name}>`, start);
  return start < 0 || end < 0
    ? ""
    : xml
        .slice(start + name.length + 2, end)
        .replace(/[\s"]+/g, " ")
        .trim();
}
