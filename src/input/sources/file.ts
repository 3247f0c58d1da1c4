import { decodeText, FormatError, readBytes } from "../../formats/files.js";
import { isSurvex } from "../../formats/surveys/survex-items.js";
import { type Context, readNamedFile } from "../common/context.js";
import type { RawNetwork } from "../common/raw-network.js";
import { FILE_PATH, NETWORK_READERS, type NetworkSource } from "./network-readers.js";

const COMPASS_DATA = "it holds Compass's raw data. Process it in Compass, and name the .plt file.";
/** What to do with the files that survey programs keep beside the ones that are read. */
const UNPROCESSED: readonly [name: RegExp, remedy: string][] = [
  [/\.svx$/i, "it holds Survex's raw data. Run cavern on it, and name the .3d file."],
  [
    /(\.th2?|\.lox|thconfig)$/i,
    'it is one of Therion\'s own files. Add "export model -o cave.3d" there, and name that.',
  ],
  [/\.(mak|clp)$/i, COMPASS_DATA],
  [/\.3d$/i, "it does not start as a Survex file does. Copy or export it again."],
];

const NETWORK_NAME = /(\.(3d|plt|pl|dat|inp|csv|tsv|svx|th|lox|mak)|(karst|nodes|edges|conduits)\.txt)$/i;

/** Whether a file seems to be a network rather than a model: by its name, or else by what it holds. */
export function isNetworkFile(file: string): boolean {
  if (/\.(ya?ml|json)$/i.test(file)) return false;
  if (NETWORK_NAME.test(file)) return true;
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
    const remedy = isSurvex(bytes) ? undefined : UNPROCESSED.find(([name]) => name.test(file))?.[1];
    if (remedy) throw new FormatError(remedy);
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
  return {
    file,
    bytes,
    get text() {
      text ??= decodeText(bytes);
      return text;
    },
    get start() {
      return this.text.slice(0, 64_000);
    },
  };
}

function unrecognised({ start }: NetworkSource): string {
  if (/^SURVEY NAME:/m.test(start)) return COMPASS_DATA;
  const formats = NETWORK_READERS.map(({ format }) => format).join(", ");
  const remedy = 'Name two tables under "nodes" and "conduits", or call them *nodes.csv and *edges.csv.';
  return `it is in none of the formats that are read: ${formats}. ${remedy}`;
}
