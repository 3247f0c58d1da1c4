import { FARTHEST } from "../../network/network.js";
import { FormatError } from "../files.js";
import { type Complain, Line, readLines, splitAtBlanks } from "./lines.js";
import { LONGEST_SHOT, Shots, shotVector } from "./shots.js";
import { type Point, quote, type Survey } from "./survey.js";
import { type Instruments, readInstruments } from "./visualtopo-instruments.js";

const UNUSED_HEADINGS = /^(Version|Verification|Club|Toporobot|Couleur|Surface)$/i;
const SAME_AS_BEFORE = "*";
const RADIANS = Math.PI / 180;

export function isVisualTopo(start: string): boolean {
  return /^[ \t]*(Param[ \t]+(Deca|Topof)\b|Fusion[ \t].*\.tro\b|Trou[ \t].*,.*,.*,)/im.test(start);
}

/** Reads a `.tro` file: a heading, then shots, under a `Param` line wherever the instruments change. */
export function readVisualTopo(text: string, complain: Complain): Survey {
  const book = new Notebook(complain);
  for (const line of readLines(text, complain, commentSplitter())) {
    // The rest is the program's own settings.
    if (line.words[0].startsWith("[Configuration")) break;
    book.read(line);
  }
  return book.finish();
}

/** Splits lines into words, without their comments. One that has no closing ";" may run on to the next line. */
function commentSplitter(): (line: string) => string[] {
  let isOpen = false;
  return (line) => {
    const words = splitAtBlanks(line.split(";", 1)[0].trim());
    const isRunOn =
      isOpen &&
      line.indexOf(";") === line.length - 1 &&
      words.filter((word) => /^-?\d/.test(word)).length < 3;
    isOpen = line.includes(";") && !line.endsWith(";");
    return isRunOn ? [] : words;
  };
}

class Notebook {
  private readonly shots = new Shots();
  private readonly complain: Complain;
  private origin: Point = [0, 0, 0];
  private entrance: Line | undefined;
  private hasParam = false;
  /** Undefined after a `Param` line that has been reported. */
  private instruments: Instruments | undefined;
  private lastStation: number | undefined;
  private lastCount = Number.NaN;
  /** The depth gauge's last reading at each station, m, upward. */
  private readonly gauge = new Map<number, number>();

  constructor(complain: Complain) {
    this.complain = complain;
  }

  read(line: Line): void {
    const keyword = line.words[0].toLowerCase();
    if (keyword === "param") {
      this.hasParam = true;
      this.instruments = readInstruments(line);
    } else if (this.hasParam) {
      if (this.instruments) this.readShot(line, this.instruments);
    } else if (keyword === "trou") {
      this.readOrigin(line);
    } else if (keyword === "entree" || keyword === "entrée") {
      this.entrance = line;
    } else if (keyword === "fusion") {
      throw new FormatError(
        "it only lists other files to merge. Merge them in VisualTopo, and save them as one.",
      );
    } else if (!UNUSED_HEADINGS.test(keyword) && [2, 3, 4].every((at) => !Number.isNaN(line.peek(at)))) {
      line.problem('this shot comes before any "Param" line, which gives its units. Add one above it.');
    }
  }

  finish(): Survey {
    const { shots, entrance, origin } = this;
    const { survey } = shots;
    const name = entrance?.words[1];
    const station = name === undefined ? undefined : survey.find(name);
    if (station !== undefined) survey.entrances.push(station);
    else if (name !== undefined && survey.names.length > 0) {
      survey.notes.push(
        `No shot has the entrance ${quote(name)}, so station ${survey.names[0]} takes its coordinates.`,
      );
    }
    if (survey.names.length > 0) shots.anchors.push([station ?? 0, origin]);
    return shots.finish();
  }

  /** `Trou NAME,X,Y,Z,SYSTEM`, with x and y in km. The name may have commas. */
  private readOrigin({ row, words }: Line): void {
    const cells = words.join(" ").split(",");
    const numbers = new Line(
      row,
      cells.map((cell) => cell.trim()),
      this.complain,
    );
    const first = cells.findIndex((_, at) => [0, 1, 2].every((k) => !Number.isNaN(numbers.peek(at + k))));
    if (first < 0 && cells.slice(1, 4).every((cell) => !/\d/.test(cell))) return;
    const [x, y, z] = numbers.point(Math.max(1, first), "the entrance");
    // Some programs write them in metres, and no map reaches 20,000 km.
    const scale = Math.max(Math.abs(x), Math.abs(y)) > 20_000 ? 1 : 1000;
    if (Math.abs(x + y + z) < FARTHEST) this.origin = [scale * x, scale * y, z];
  }

  private readShot(line: Line, instruments: Instruments): void {
    const { shots } = this;
    const [fromName, toName = ""] = line.words;
    const owner = `the shot ${quote(`${fromName} ${toName}`)}`;
    const at = instruments.metresPerCount === undefined ? 3 : 4;
    if (line.words.length < at + 2) {
      line.problem(`${owner} lacks a reading. It needs two stations, a length, an azimuth and a slope.`);
      return;
    }
    const from = fromName === SAME_AS_BEFORE ? this.lastStation : shots.station(fromName);
    if (from === undefined) {
      line.problem(`${owner} starts at the last station, but there is none. Name its first station.`);
      return;
    }
    const isSplay = toName === "*";
    const to = shots.station(isSplay ? shots.survey.freeName(`unnamed-${line.row}`) : toName);
    if (!isSplay) this.lastStation = to;
    const length = this.readLength(line, instruments, owner);
    const azimuth = instruments.azimuth(line.number(at, `the azimuth of ${owner}`));
    const slope = line.number(at + 1, `the slope of ${owner}`);
    // After the four distances come the direction in the elevation, and E for a shot that is not counted.
    const flag = isSplay ? "splay" : line.words[at + 7] === "E" ? "duplicate" : undefined;
    if (typeof instruments.slope === "function") {
      const angle = instruments.slope(slope);
      if (Math.abs(angle) > 90.001 && length > 0) {
        line.problem(
          `the slope of ${owner} is ${slope}, past the vertical. Check it, and the "Param" line above.`,
        );
      }
      const [run, rise] = [length * Math.cos(angle * RADIANS), length * Math.sin(angle * RADIANS)];
      shots.add(from, to, shotVector(run, azimuth, rise), flag);
    } else {
      if (Math.abs(slope) > LONGEST_SHOT) line.problem(`the depth of ${owner} is ${slope}. Correct it.`);
      const before = instruments.slope === "depth" ? (this.gauge.get(from) ?? 0) : 0;
      if (instruments.slope === "depth") this.gauge.set(to, slope);
      if (from !== to)
        shots.addByRise(from, to, length, azimuth, instruments.upward * (slope - before), flag);
    }
    if (isSplay) return;
    const [left, right, up, down] = ["left", "right", "up", "down"].map((side, k) => {
      const isMissing = /^(\*|[NI]|)$/.test(line.words[at + 2 + k] ?? "") || line.peek(at + 2 + k) < 0;
      return isMissing ? Number.NaN : line.size(at + 2 + k, `${side} of ${owner}`);
    });
    const station = instruments.measuresAtStart ? from : to;
    shots.survey.addSize(station, left + right, up + down, up + down > 0 ? down : Number.NaN);
  }

  /** A thread counter is read at both stations. */
  private readLength(line: Line, { metresPerCount }: Instruments, owner: string): number {
    let length: number;
    if (metresPerCount === undefined) {
      length = line.number(2, `the length of ${owner}`);
    } else {
      const isCarried = line.words[2] === SAME_AS_BEFORE && !Number.isNaN(this.lastCount);
      const start = isCarried ? this.lastCount : line.number(2, `the first count of ${owner}`);
      this.lastCount = line.number(3, `the second count of ${owner}`);
      length = (this.lastCount - start) * metresPerCount;
    }
    if (!(length < 0 || length > LONGEST_SHOT)) return length;
    line.problem(`the length of ${owner} is ${length} m; it must be from 0 to ${LONGEST_SHOT} m.`);
    return Number.NaN;
  }
}
