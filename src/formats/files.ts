import { channel } from "node:diagnostics_channel";
import { readFileSync, readlinkSync, realpathSync, statSync } from "node:fs";
import { isAbsolute, join, relative, resolve, sep } from "node:path";

/** The largest file that is read, in bytes. */
export const LARGEST_FILE = 400 * 2 ** 20;

/** A file that cannot be read as what it should be. The message says why, without naming the file. */
export class FormatError extends Error {}

/** More links than this on one path are taken for a loop. */
const MOST_LINKS = 40;

/**
 * Where `path` leads, as an absolute path; it need not exist. With a `root` it is relative to that folder,
 * and a FormatError if it leaves it. Nothing outside is looked at, so a refusal tells nothing of what is there.
 */
export function confinePath(path: string, root?: string): string {
  if (path.includes("\0")) throw new FormatError("its name holds a null character. Check the path.");
  if (root === undefined) return resolve(path);
  const realRoot = attempt(() => realpathSync(root)) ?? resolve(root);
  let target = resolve(root, path);
  for (let links = 0; links <= MOST_LINKS; links++) {
    const names = namesWithin(realRoot, target) ?? namesWithin(root, target);
    if (!names) throw new FormatError("it is outside the root folder. Use a path inside it.");
    const next = followFirstLink(realRoot, names);
    if (next === undefined) return join(realRoot, names.join(sep));
    target = next;
  }
  throw new FormatError("it is a loop of links. Name a file.");
}

function namesWithin(folder: string, path: string): string[] | undefined {
  const way = relative(folder, path);
  const names = way === "" ? [] : way.split(sep);
  return isAbsolute(way) || names[0] === ".." ? undefined : names;
}

function followFirstLink(start: string, names: readonly string[]): string | undefined {
  let folder = start;
  for (const [depth, name] of names.entries()) {
    const path = join(folder, name);
    const link = attempt(() => readlinkSync(path));
    if (link !== undefined) return resolve(folder, link, names.slice(depth + 1).join(sep));
    if (!attempt(() => statSync(path))) break;
    folder = path;
  }
  return undefined;
}

function attempt<Result>(action: () => Result): Result | undefined {
  try {
    return action();
  } catch {
    return undefined;
  }
}

/** Every file that a model reaches is read here. With a `root`, the path is confined to it. */
export function readBytes(name: string, root?: string): Uint8Array {
  const path = confinePath(name, root);
  try {
    const stats = statSync(path);
    if (stats.isDirectory()) throw new FormatError("it is a folder. Name a file.");
    if (!stats.isFile()) throw new FormatError("it is not an ordinary file. Name a file.");
    if (stats.size > LARGEST_FILE) {
      throw new FormatError(`it is larger than the limit of ${LARGEST_FILE / 2 ** 20} MB.`);
    }
    const bytes = readFileSync(path);
    // A run notes its files, to tell on resuming whether they have changed.
    channel("estavelle:read").publish({ path, bytes });
    return bytes;
  } catch (error) {
    if (error instanceof FormatError) throw error;
    const { code, message } = error as NodeJS.ErrnoException;
    const shown = root === undefined ? path : relative(root, resolve(root, name));
    if (code === "ENOENT") throw new FormatError(`there is no file ${shown}. Check the path.`);
    throw new FormatError(`it cannot be read (${message.replace(path, () => shown)}).`);
  }
}

/** Text in UTF-8, UTF-16 or Windows-1252, with its line ends made "\n". */
export function decodeText(bytes: Uint8Array): string {
  const text = decode(bytes);
  if (text.includes("\0")) {
    throw new FormatError("it is not a text file. Save a spreadsheet as CSV, and a model as YAML or JSON.");
  }
  return text.replace(/\r{1,3}\n|\r/g, "\n");
}

function decode(bytes: Uint8Array): string {
  const [first, second] = bytes;
  if ((first === 0xff && second === 0xfe) || (first !== 0 && second === 0)) {
    return new TextDecoder("utf-16le").decode(bytes);
  }
  if ((first === 0xfe && second === 0xff) || (first === 0 && second !== 0)) {
    return new TextDecoder("utf-16be").decode(bytes);
  }
  try {
    return new TextDecoder("utf-8", { fatal: true }).decode(bytes);
  } catch {
    // UTF-8 with a stray byte, as from a pasted comment, is still UTF-8.
    const lenient = new TextDecoder().decode(bytes);
    const sample = lenient.slice(0, 1_000_000).match(/\P{ASCII}/gu) ?? [];
    const strays = sample.filter((character) => character === "\uFFFD").length;
    if (strays > 0 && 2 * strays <= sample.length) return lenient;
    // Some Node releases read Windows-1252 as Latin-1 unless it is streamed.
    return new TextDecoder("windows-1252").decode(bytes, { stream: true });
  }
}
