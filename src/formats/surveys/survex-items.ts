import { FormatError } from "../files.js";
import { Cursor } from "./survex-cursor.js";
import { LEG_FLAGS, type LegFlag, type Point, quote } from "./survey.js";

const SIGNATURE = "Survex 3D Image File";
const EXTENDED_ELEVATION = 0x80;
/** How many bytes follow the codes for dates and for loop errors. */
const SKIPPED: Record<number, number> = { 16: 0, 17: 2, 18: 3, 19: 4, 31: 20 };
const CODE = {
  normalStyle: 0,
  lastStyle: 4,
  move: 0x0f,
  firstSection: 0x30,
  lastSection: 0x33,
  line: 0x40,
  label: 0x80,
};
const LINE_BIT = { surface: 0x01, duplicate: 0x02, splay: 0x04, sameLabel: 0x20 };
const ENTRANCE_BIT = 0x04;
const WIDE_SECTION_BIT = 0x02;

export type Item =
  | { type: "leg"; from: Point; to: Point; flag: LegFlag | undefined }
  | { type: "station"; name: string; point: Point; isEntrance: boolean }
  | { type: "section"; name: string; left: number; right: number; up: number; down: number };

export function isSurvex(bytes: Uint8Array): boolean {
  return String.fromCharCode(...bytes.subarray(0, SIGNATURE.length)) === SIGNATURE;
}

/** The items of a `.3d` file of version 8, in metres. */
export function* readItems(bytes: Uint8Array): Generator<Item> {
  const cursor = new Cursor(bytes);
  readHeader(cursor);
  let pen: Point | undefined;
  let hasLeg = false;
  let style: number | undefined;
  for (;;) {
    const code = cursor.byte();
    if (code >= CODE.label) {
      cursor.editLabel();
      yield {
        type: "station",
        name: cursor.label(),
        point: cursor.point(),
        isEntrance: (code & ENTRANCE_BIT) > 0,
      };
    } else if (code >= CODE.line) {
      if (!(code & LINE_BIT.sameLabel)) cursor.editLabel();
      if (!pen) throw cursor.damage("a leg has no start");
      const from = pen;
      hasLeg = true;
      pen = cursor.point();
      yield { type: "leg", from, to: pen, flag: LEG_FLAGS.find((flag) => code & LINE_BIT[flag]) };
    } else if (code >= CODE.firstSection && code <= CODE.lastSection) {
      cursor.editLabel();
      const [left, right, up, down] = [0, 1, 2, 3].map(() => {
        const centimetres = code & WIDE_SECTION_BIT ? cursor.int32() : cursor.int16();
        return centimetres < 0 ? Number.NaN : centimetres / 100;
      });
      yield { type: "section", name: cursor.label(), left, right, up, down };
    } else if (code === CODE.move) {
      pen = cursor.point();
    } else if (code === CODE.normalStyle && style === CODE.normalStyle) {
      if (cursor.isAtEnd()) return;
      throw cursor.damage("more follows the mark that ends it");
    } else if (code <= CODE.lastStyle) {
      // Some writers never set a style, and end with a single zero.
      if (style === undefined && hasLeg && code === CODE.normalStyle && cursor.isAtEnd()) return;
      style = code;
    } else if (code in SKIPPED) {
      cursor.take(SKIPPED[code]);
    } else {
      throw cursor.damage(`the code ${code} means nothing`);
    }
  }
}

function readHeader(cursor: Cursor): void {
  cursor.line();
  const version = cursor.line();
  if (version.endsWith("\r")) {
    throw cursor.damage("its line ends were converted, as if it were text");
  }
  if (version !== "v8") {
    const remedy = "Make it again with a current Survex or Therion.";
    throw new FormatError(`it is a Survex file of version ${quote(version)}; only v8 is read. ${remedy}`);
  }
  // The title and coordinate system, and the time stamp.
  cursor.line();
  cursor.line();
  if (cursor.byte() & EXTENDED_ELEVATION) {
    throw new FormatError(
      "it is an extended elevation, which has no loops. Use the file that it was made from.",
    );
  }
}
