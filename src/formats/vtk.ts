import { endianness } from "node:os";
import type { Graph, Nodes } from "../network/network.js";
import { bytesOf } from "./zarr/layout.js";

// VTK's XML files, with all values in base64. No text of the user's is ever part of the markup.

const BYTE_ORDER = endianness() === "LE" ? "LittleEndian" : "BigEndian";

/** An array as the file holds it. Its name must be a plain word. */
export function dataArray(name: string, values: Float64Array | Int32Array, more = ""): string {
  const type = values instanceof Float64Array ? "Float64" : "Int32";
  return `<DataArray type="${type}" Name="${name}"${more} format="binary">${encode(bytesOf(values))}</DataArray>\n`;
}

export function textArray(name: string, texts: readonly string[]): string {
  const bytes = Buffer.from(texts.map((text) => `${text.replaceAll("\0", "")}\0`).join(""));
  return `<Array type="String" Name="${name}" format="binary">${encode(bytes)}</Array>\n`;
}

/** Makes `.vtp` files of one network, with a point for each node and a line for each conduit. */
export class PolyLines {
  private readonly piece: string;
  private readonly geometry: string[];

  constructor({ nodeCount, from, to, x, y, z }: Graph & Nodes) {
    const points = new Float64Array(3 * nodeCount).map((_, k) => [x, y, z][k % 3][Math.floor(k / 3)]);
    const ends = new Int32Array(2 * from.length).map((_, end) => (end & 1 ? to : from)[end >> 1]);
    const offsets = from.map((_, row) => 2 * row + 2);
    this.piece = `<Piece NumberOfPoints="${nodeCount}" NumberOfLines="${from.length}">\n`;
    this.geometry = [
      ...element("Points", [dataArray("Points", points, ' NumberOfComponents="3"')]),
      ...element("Lines", [dataArray("connectivity", ends), dataArray("offsets", offsets)]),
    ];
  }

  file(time: number, onPoints: readonly string[], onLines: readonly string[]): Uint8Array {
    return document("PolyData", [
      ...element("FieldData", [dataArray("TimeValue", Float64Array.of(time), ' NumberOfTuples="1"')]),
      this.piece,
      ...element("PointData", onPoints),
      ...element("CellData", onLines),
      ...this.geometry,
      "</Piece>\n",
    ]);
  }
}

/** A `.pvd` file, which gives each of the files its time. */
export function collection(entries: readonly { time: number; file: string }[]): Uint8Array {
  return document(
    "Collection",
    entries.map(({ time, file }) => `<DataSet timestep="${time}" part="0" file="${file}"/>\n`),
  );
}

function document(type: string, content: readonly string[]): Uint8Array {
  const parts = [
    '<?xml version="1.0"?>\n',
    `<VTKFile type="${type}" version="1.0" byte_order="${BYTE_ORDER}" header_type="UInt64">\n`,
    ...element(type, content),
    "</VTKFile>\n",
  ];
  return Buffer.concat(parts.map((part) => Buffer.from(part, "latin1")));
}

function element(name: string, content: readonly string[]): string[] {
  return [`<${name}>\n`, ...content, `</${name}>\n`];
}

function encode(bytes: Uint8Array): string {
  return Buffer.concat([bytesOf(BigUint64Array.of(BigInt(bytes.length))), bytes]).toString("base64");
}
