import { FormatError } from "../files.js";
import { type Complain, type Line, readLines, splitAtAnySeparator } from "./lines.js";
import { quote, Survey } from "./survey.js";

/** Reads a `*_nodes.dat` file: x, y and z, and then any properties. Stations are named by their count from 1. */
export function readKarstnetNodes(
  text: string,
  complain: Complain,
): { survey: Survey; hasProperties: boolean } {
  const survey = new Survey();
  let hasProperties = false;
  for (const line of dataLines(text, complain)) {
    const name = String(survey.names.length + 1);
    survey.addStation(name, line.point(0, `node ${quote(name)}`));
    hasProperties ||= Boolean(line.words[3]);
  }
  return { survey, hasProperties };
}

/** Adds the legs of a `*_links.dat` file. */
export function readKarstnetLinks(text: string, survey: Survey, complain: Complain): Survey {
  const count = survey.names.length;
  for (const line of dataLines(text, complain)) {
    const [from, to] = ["the first node", "the second node"].map((what, position) => {
      const node = line.number(position, what);
      if (Number.isInteger(node) && node >= 1 && node <= count) return node - 1;
      if (!Number.isNaN(node))
        line.problem(`there is no node "${node}". Links count the nodes from 1 to ${count}.`);
      return undefined;
    });
    if (from !== undefined && to !== undefined) survey.addLeg(from, to);
  }
  return survey;
}

/** A table starts with its header instead. */
export function startsWithNumbers(text: string): boolean {
  const [first] = readLines(text, () => {}, splitAtAnySeparator);
  return first !== undefined && isData(first);
}

/** A line of data with a slip in it is still mostly numbers. */
function isData(line: Line): boolean {
  const start = line.words.slice(0, 3);
  return 2 * start.filter((_, k) => !Number.isNaN(line.peek(k))).length >= start.length;
}

/** The format has no header, but people add one. */
function* dataLines(text: string, complain: Complain): Generator<Line> {
  let hasStarted = false;
  for (const line of readLines(text, complain, splitAtAnySeparator)) {
    hasStarted ||= isData(line);
    if (hasStarted) yield line;
    else if (/^\w+ x y z\b/i.test(line.words.join(" "))) {
      throw new FormatError(
        'it is a table with a column of ids. Name the two files under "nodes" and "conduits".',
      );
    }
  }
}
