import { type Complain, type Line, readLines, splitAtBlanks } from "./lines.js";
import { FOOT, LEG_FLAGS, type LegFlag, noteIfDrawing, type Point, quote, Survey } from "./survey.js";

export const FLAG_LETTERS: Record<LegFlag, string> = { splay: "S", surface: "P", duplicate: "L" };
/** Plots round to a tenth of a foot at worst, m. */
const SAME_PLACE = 0.15 * FOOT;
/** A distance to a wall of this or more stands for "passage", ft. */
export const NO_WALL = 999;

export function isCompassPlot(start: string): boolean {
  return /^[ \t]*M[ \t]*-?[\d.]+[ \t]+-?[\d.]+[ \t]+-?[\d.]+[ \t]+S/m.test(start);
}

/** Reads the moves and draws of a `.plt` file, whose stations are joined by name. */
export function readCompassPlot(text: string, complain: Complain): Survey {
  const plot = new Plot();
  // The first letter is the command, whether or not a blank follows it.
  for (const line of readLines(text, complain, (each) => [each[0], ...splitAtBlanks(each.slice(1).trim())])) {
    plot.read(line);
  }
  return noteIfDrawing(plot.survey);
}

class Plot {
  readonly survey = new Survey();
  private section = "";
  /** The stations met in this section, by their name in the file. */
  private readonly local = new Map<string, number>();
  private pen: number | undefined;
  /** The command of the last record, if that ended in a comment, which may run on over further lines. */
  private commented: string | undefined;

  read(line: Line): void {
    const [command] = line.words;
    if (this.commented !== undefined && isComment(line, this.commented)) return;
    this.commented = command === "N" || line.words.slice(5).some(startsComment) ? command : undefined;
    if (command === "S") {
      this.section = line.words.slice(1).join("_");
      this.local.clear();
    }
    if (command !== "M" && command !== "D" && command !== "d") return;
    const station = this.readStation(line);
    this.readWalls(line, station);
    if (command !== "M") {
      if (this.pen === undefined) line.problem("it draws before any move. The start of the file is missing.");
      else this.survey.addLeg(this.pen, station, readFlag(line));
    }
    this.pen = station;
  }

  private readStation(line: Line): number {
    const { survey, local } = this;
    const name = /^S(.+)/.exec(line.words[4] ?? "")?.[1] ?? `unnamed-${line.row}`;
    const [north, east, up] = line.point(1, `station ${quote(name)}`, ["north", "east", "up"]);
    const point: Point = [east * FOOT, north * FOOT, up * FOOT];
    const station = local.get(name) ?? this.enterSection(name, point);
    local.set(name, station);
    if (survey.gap(station, point) > SAME_PLACE) {
      const fact = `station ${quote(name)} is also at another place.`;
      line.problem(`${fact} Close the loops in Compass before plotting, or rename one.`);
    }
    return station;
  }

  /** Sections may be different caves, each with its own A1. A later one then takes its section's name. */
  private enterSection(name: string, point: Point): number {
    const { survey } = this;
    const namesake = survey.find(name);
    if (namesake === undefined) return survey.addStation(name, point);
    if (survey.gap(namesake, point) <= SAME_PLACE) return namesake;
    const qualified = `${this.section}.${name}`;
    return survey.find(qualified) ?? survey.addStation(qualified, point);
  }

  private readWalls(line: Line, station: number): void {
    const at = line.words.findIndex((word, position) => position > 3 && word.startsWith("P"));
    if (at < 0 || at > 5) return;
    line.words.splice(at, 1, ...[line.words[at].slice(1)].filter(Boolean));
    const [left, up, down, right] = ["left", "up", "down", "right"].map((side, k) => {
      const feet = line.number(at + k, `${side} of station ${quote(this.survey.names[station])}`);
      return feet >= 0 && feet < NO_WALL ? feet * FOOT : Number.NaN;
    });
    this.survey.addLrud(station, { left, right, up, down });
  }
}

function startsComment(word: string): boolean {
  return word.startsWith("C");
}

/** Whether a line that follows a comment is more of it. A record with a slip in it still looks like one. */
function isComment(line: Line, after: string): boolean {
  const [command, , , , name = "", walls = ""] = line.words;
  const numbers = [1, 2, 3].filter((position) => !Number.isNaN(line.peek(position))).length;
  if (command === "N") return false;
  // A section may follow a shot, but never the heading of a survey.
  if (command === "S") return after === "N";
  if (numbers === 3) return !/^(S|P$|$|[+-]?\d)/.test(name);
  return !(name.startsWith("S") && (numbers === 2 || /^P[\d.-]*$/.test(walls)));
}

function readFlag({ words }: Line): LegFlag | undefined {
  // A comment, which starts with C, runs to the end of the line.
  const letters =
    words
      .slice(5)
      .find((word) => /^[FC]/.test(word))
      ?.match(/^F(.*)/)?.[1] ?? "";
  const flag = LEG_FLAGS.find((each) => letters.includes(FLAG_LETTERS[each]));
  return flag ?? (words[0] === "d" ? "surface" : undefined);
}
