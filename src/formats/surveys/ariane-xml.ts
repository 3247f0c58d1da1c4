import { createRequire } from "node:module";
import type AdmZip from "adm-zip";
import type * as Saxes from "saxes";
import { decodeText, FormatError } from "../files.js";

/** Loading these libraries at every start would cost a tenth of a second. */
const load = createRequire(import.meta.url);

/** Bytes. A station takes 2.3 kB, so this holds 90,000. */
const LARGEST_XML = 200 * 2 ** 20;
/** Real files unpack to some 60 times their size. This holds for those that unpack to over 1 MB. */
const MOST_SWELLING = 400;
const DEEPEST = 50;
const DATA_FILE = /^([^/]*\/)?data\.xml$/i;

/** The long name of each element that is read, by the short one of a `.tmlu`. */
const FIELDS = {
  ID: "ID",
  FRID: "FromID",
  CID: "ClosureToID",
  TY: "Type",
  NM: "Name",
  EXC: "Excluded",
  LG: "Length",
  AZ: "Azimut",
  DP: "Depth",
  INC: "Inclination",
  LT: "Latitude",
  LGT: "Longitude",
  L: "Left",
  R: "Right",
  U: "Up",
  D: "Down",
} as const;
export type Field = (typeof FIELDS)[keyof typeof FIELDS];
const FIELD_OF = new Map(
  Object.entries(FIELDS).flatMap(([short, long]): [string, Field][] => [
    [short, long],
    [long, long],
  ]),
);

/** `row` is the line on which the record starts. */
export type ArianeRecord = Partial<Record<Field, string>> & { row: number };

export interface ArianeFile {
  /** The text of the outermost elements, such as `unit`. */
  readonly settings: ReadonlyMap<string, string>;
  readonly records: readonly ArianeRecord[];
}

export function isZip(bytes: Uint8Array): boolean {
  return bytes[0] === 0x50 && bytes[1] === 0x4b && bytes[2] === 3 && bytes[3] === 4;
}

export function isArianeXml(start: string): boolean {
  return /^\s*</.test(start) && /<CaveFile[\s>]/.test(start);
}

/** The XML in a `.tml`. */
export function unzipAriane(bytes: Uint8Array): string {
  let xml: Buffer;
  try {
    const Zip: typeof AdmZip = load("adm-zip");
    const entries = new Zip(Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length)).getEntries();
    const entry = entries.find(({ entryName }) => DATA_FILE.test(entryName));
    if (!entry)
      throw new FormatError("it is a zip without Ariane's Data.xml. Unpack it, and name the survey.");
    // The library stops unpacking at the declared size, and checks the checksum.
    const { size, compressedSize } = entry.header;
    if (size > LARGEST_XML) throw tooLarge();
    if (size > Math.max(2 ** 20, MOST_SWELLING * Math.min(compressedSize, bytes.length))) {
      const fact = `it unpacks to more than the limit of ${MOST_SWELLING} times its size, as no survey does.`;
      throw new FormatError(`${fact} Save it again from Ariane.`);
    }
    xml = entry.getData();
  } catch (error) {
    if (error instanceof FormatError) throw error;
    throw new FormatError(`it is a damaged zip (${(error as Error).message}). Copy it, or save it again.`);
  }
  return decodeText(xml);
}

export function parseAriane(xml: string): ArianeFile {
  if (xml.length > LARGEST_XML) throw tooLarge();
  const { SaxesParser }: typeof Saxes = load("saxes");
  const parser = new SaxesParser();
  const settings = new Map<string, string>();
  const records: ArianeRecord[] = [];
  const refuse = (reason: string): never => {
    throw new FormatError(`its XML is damaged at line ${parser.line}: ${reason} Save it again from Ariane.`);
  };
  let [depth, text] = [0, ""];
  let record: ArianeRecord | undefined;
  parser.on("error", ({ message }) => refuse(message.replace(/^[\d:]+ /, "").slice(0, 200)));
  parser.on("doctype", () => refuse("it has a DOCTYPE, which Ariane never writes."));
  parser.on("opentag", ({ name }) => {
    if (++depth > DEEPEST) refuse(`elements lie more than the limit of ${DEEPEST} deep.`);
    if (depth === 1 && name !== "CaveFile") refuse("it does not start with CaveFile.");
    if (depth === 3 && (name === "SurveyData" || name === "SRVD")) {
      record = { row: parser.line };
      records.push(record);
    }
    text = "";
  });
  for (const event of ["text", "cdata"] as const) {
    parser.on(event, (more) => {
      text += more;
    });
  }
  parser.on("closetag", ({ name }) => {
    const field = depth === 4 ? FIELD_OF.get(name) : undefined;
    if (record && field) record[field] = text.trim();
    if (depth === 3) record = undefined;
    if (depth-- === 2) settings.set(name, text.trim());
  });
  // Ariane writes the comments of a .tmlu as they were typed.
  parser.write(xml.trimStart().replace(/&(?!(?:amp|lt|gt|quot|apos|#\w{1,8});)/g, "&amp;")).close();
  return { settings, records };
}

function tooLarge(): FormatError {
  return new FormatError(
    `its XML is larger than the limit of ${LARGEST_XML / 2 ** 20} MB. Save a part of it.`,
  );
}
