import { type SpawnSyncReturns, spawnSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { FormatError } from "../../files.js";
import { readSurvex } from "../survex.js";
import type { Survey } from "../survey.js";
import { addCompassDetails } from "./compass-data.js";
import type { Kind } from "./includes.js";
import { Project } from "./project.js";

/** s */
const LONGEST_RUN = 120;
const MOST_ERRORS = 20;
const MOST_WARNINGS = 3;
const FIRST_TO_READ_WALLS = "1.4.9";
const INSTALL = 'Install Survex from survex.com, or with "apt install survex" or "brew install survex"';

/** Reads raw data of Survex, Compass or Walls by having Survex's `cavern` process a copy of it. */
export function readThroughCavern(
  path: string,
  kind: Kind,
  root: string | undefined,
  complain: (message: string) => void,
): Survey {
  const project = new Project(path, kind, root);
  const hasWalls = project.files.some((file) => file.kind === "srv" || file.kind === "wpj");
  const folder = mkdtempSync(join(tmpdir(), "estavelle-cavern-"));
  try {
    if (hasWalls) requireWalls(folder);
    for (const { copy, text } of project.files) writeFileSync(join(folder, copy), `${text}\n`);
    const { status, stdout, stderr } = cavern(
      folder,
      "-qq",
      "-s",
      "-v",
      "8",
      "-o",
      "out.3d",
      project.files[0].copy,
    );
    const output = withOwnNames(stdout + stderr, project);
    if (status !== 0) {
      const errors = messagesIn(output, "error");
      const listed = errors.slice(0, MOST_ERRORS).map((error) => `\n    ${error}`);
      if (errors.length > MOST_ERRORS) listed.push(`\n    … and ${errors.length - MOST_ERRORS} more.`);
      throw new FormatError(
        `Survex's cavern cannot process it. Correct the survey:${listed.join("") || " it gave no reason."}`,
      );
    }
    const survey = readSurvex(readFileSync(join(folder, "out.3d")), complain);
    addCompassDetails(survey, project.files);
    if (hasWalls)
      survey.notes.push("Cavern does not read the LRUD of Walls. Give sizes as network.node_sections.");
    noteWarnings(survey, output);
    return survey;
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

function cavern(cwd: string, ...args: string[]): SpawnSyncReturns<string> {
  const env = { ...process.env, SURVEXLANG: "en", PROJ_NETWORK: "OFF" };
  const result = spawnSync("cavern", args, {
    cwd,
    env,
    encoding: "utf8",
    timeout: 1000 * LONGEST_RUN,
    maxBuffer: 2 ** 26,
  });
  const code = (result.error as NodeJS.ErrnoException | undefined)?.code;
  if (code === undefined) return result;
  const instead = "Or process it in its own program, and name the .3d or .plt file.";
  if (code === "ENOENT") {
    throw new FormatError(
      `it holds raw survey data, which needs Survex's cavern on the PATH. ${INSTALL}. ${instead}`,
    );
  }
  const reason =
    code === "ETIMEDOUT" ? `took more than the limit of ${LONGEST_RUN} s` : `could not finish (${code})`;
  throw new FormatError(`Survex's cavern ${reason}. Run it yourself, and name the .3d file.`);
}

function requireWalls(folder: string): void {
  const version = /\d+(\.\d+)+/.exec(cavern(folder, "--version").stdout)?.[0] ?? "";
  if (version.localeCompare(FIRST_TO_READ_WALLS, "en", { numeric: true }) >= 0) return;
  const fact = `it holds data of Walls, which cavern reads from Survex ${FIRST_TO_READ_WALLS} on, but this is ${version}.`;
  throw new FormatError(`${fact} Install a later Survex from survex.com.`);
}

function withOwnNames(output: string, { files, missing }: Project): string {
  return output.replace(
    /(?:\.\/)?((?:part(\d+)|missing\d+)\.[a-z]{3})/g,
    (all, copy, index) => files[Number(index)]?.name ?? missing.get(copy) ?? all,
  );
}

/** Each is one line, except that stations which nothing ties in are listed after theirs. */
function messagesIn(output: string, level: "error" | "warning"): string[] {
  const lines = output.split(/\r?\n/);
  return lines.flatMap((line, row) => {
    if (line.startsWith(" ") || !line.includes(`${level}: `)) return [];
    const message = line
      .replace(/^cavern: /, "")
      .replace(`${level}: `, "")
      .slice(0, 300);
    if (!/not all connected/.test(line)) return [message];
    const stations = lines.slice(row + 2, row + 7).filter((each) => each !== "" && !/^There were/.test(each));
    return [
      `${message}, such as ${stations.map((each) => each.replace(/^.*info: /, "").slice(0, 100)).join(", ")}`,
    ];
  });
}

/** A later cavern only warns of a part that nothing ties in, and leaves it out, so that comes first. */
function noteWarnings({ notes }: Survey, output: string): void {
  const warnings = messagesIn(output, "warning");
  const loose = warnings.find((warning) => /not all connected/.test(warning));
  if (loose) notes.push(`Cavern left out a part of the survey: ${loose}.`);
  const others = warnings.filter((warning) => warning !== loose);
  if (others.length === 0) return;
  const more = others.length > MOST_WARNINGS ? `; and ${others.length - MOST_WARNINGS} more` : "";
  notes.push(`Cavern warns: ${others.slice(0, MOST_WARNINGS).join("; ")}${more}.`);
}
