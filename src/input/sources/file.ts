import { decodeText, FormatError, readBytes } from "../../formats/files.js";
import { adviceFor } from "../../formats/surveys/other-formats.js";
import { type Context, readNamedFile } from "../common/context.js";
import type { RawNetwork } from "../common/raw-network.js";
import { FILE_PATH, NETWORK_READERS, type NetworkSource } from "./network-readers.js";

const NETWORK_NAME = /(\.(plt|pl|dat|inp|csv|tsv)|(karst|nodes|edges|conduits)\.txt)$/i;

/** Whether a file seems to be a network rather than a model: by its name, or else by what it holds. */
export function isNetworkFile(file: string): boolean {
  if (/\.ya?ml$/i.test(file)) return false;
  if (NETWORK_NAME.test(file) || adviceFor(file)) return true;
  try {
    const source = sourceOf(file, readBytes(file));
    return NETWORK_READERS.some((reader) => reader.recognises(source));
  } catch (error) {
    if (error instanceof FormatError) return false;
    throw error;
  }
}

/** Reads the file that `network.file` names, whatever its format, and leaves it as it is. */
export function readFileSource(file: string, context: Context): RawNetwork | undefined {
  return readNamedFile(context, FILE_PATH, file, (bytes) => {
    if (bytes.length === 0) throw new FormatError("it is empty. Export it again.");
    const source = sourceOf(file, bytes);
    const reader = NETWORK_READERS.find((each) => each.recognises(source));
    if (!reader) throw new FormatError(unrecognised(source));
    const problemsBefore = context.problems.count;
    const rawNetwork = reader.read(source, context);
    if (rawNetwork?.from.length === 0 && context.problems.count === problemsBefore) {
      throw new FormatError(`it reads as ${reader.format}, but has no legs. A network needs at least one.`);
    }
    return rawNetwork && { ...rawNetwork, format: reader.format };
  });
}

function sourceOf(file: string, bytes: Uint8Array): NetworkSource {
  let text: string | undefined;
  let start: string | undefined;
  return {
    file,
    bytes,
    get text() {
      text ??= decodeText(bytes);
      return text;
    },
    get start() {
      try {
        start ??= this.text.slice(0, 64_000);
      } catch (error) {
        if (!(error instanceof FormatError)) throw error;
        start = "";
      }
      return start;
    },
  };
}

function unrecognised({ file }: NetworkSource): string {
  const advice = adviceFor(file);
  if (advice) return advice;
  const formats = NETWORK_READERS.map(({ format }) => format).join(", ");
  const remedy = 'Name two tables under "nodes" and "conduits", or call them *nodes.csv and *edges.csv.';
  return `it is in none of the formats that are read: ${formats}. ${remedy}`;
}
