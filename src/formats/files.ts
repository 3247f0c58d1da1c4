import { readFileSync, statSync } from "node:fs";

/** The largest file that is read, in bytes. */
export const LARGEST_FILE = 400 * 2 ** 20;

/** A file that cannot be read as what it should be. The message says why, without naming the file. */
export class FormatError extends Error {}

/** Every file that a model reaches is read here. */
export function readBytes(path: string): Uint8Array {
  try {
    const stats = statSync(path);
    if (stats.isDirectory()) throw new FormatError("it is a folder. Name a file.");
    if (!stats.isFile()) throw new FormatError("it is not an ordinary file. Name a file.");
    if (stats.size > LARGEST_FILE) {
      throw new FormatError(`it is larger than the limit of ${LARGEST_FILE / 2 ** 20} MB.`);
    }
    return readFileSync(path);
  } catch (error) {
    if (error instanceof FormatError) throw error;
    const { code, message } = error as NodeJS.ErrnoException;
    if (code === "ENOENT") throw new FormatError(`there is no file ${path}. Check the path.`);
    throw new FormatError(`it cannot be read (${message}).`);
  }
}

/** Text in UTF-8, UTF-16 or Windows-1252, with its line ends made "\n". */
export function decodeText(bytes: Uint8Array): string {
  const text = decode(bytes);
  if (text.includes("\0")) {
    throw new FormatError("it is not a text file. Save a spreadsheet as CSV, and a model as YAML or JSON.");
  }
  return text.replace(/\r+\n|\r/g, "\n");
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
    // Some Node releases read Windows-1252 as Latin-1 unless it is streamed.
    return new TextDecoder("windows-1252").decode(bytes, { stream: true });
  }
}
