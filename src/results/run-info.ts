import { existsSync } from "node:fs";
import { join } from "node:path";
import { decodeText, FormatError, readBytes } from "../formats/files.js";
import type { OutputFolder } from "../formats/output-folder.js";
import type { Source } from "../formats/source-digest.js";
import type { Sign } from "../model/model.js";

export const FILES = {
  info: "run-info.json",
  summary: "summary.json",
  store: "results.zarr",
  checkpoint: "checkpoint.bin",
  collection: "results.pvd",
  frames: "results-vtk",
} as const;

/** Each is a file of this name, ending in `.csv`. */
export const TABLES = [
  "boundaries",
  "balance",
  "diagnostics",
  "observations",
  "breakthrough",
  "solute-balance",
  "particles",
] as const;
export type TableName = (typeof TABLES)[number];

/** The content of run-info.json. It is written first, so it tells whose files the rest are. */
export interface RunInfo {
  format: 1;
  program: "estavelle";
  version: string;
  /** What has been or may yet be written beside this file. */
  files: string[];
  /** The arrays in the store. */
  arrays: string[];
  /** The date of time 0, in ISO 8601. */
  start?: string;
  /** The zone that dates are shown in: an IANA name, or such as UTC+01:00. UTC if absent. */
  zone?: string;
  /** Of each file that the model was read from. Only a run that has these can be resumed. */
  sources?: Source[];
  /** The first results had no signs. */
  boundaries: (BoundaryPlaces & { sign?: Sign })[];
  /** The rows of observations.csv at each time, in order. */
  observed: ObservedGroup[];
}

export interface BoundaryPlaces {
  name: string;
  type: string;
  /** Rows of the network, from 0. */
  nodes: number[];
  conduits: number[];
}

/** For each of the variables, each of the places. */
export interface ObservedGroup {
  location: "node" | "conduit";
  rows: number[];
  ids: string[];
  variables: { name: string; units: string }[];
}

export function writeRunInfo(folder: OutputFolder, info: RunInfo): void {
  folder.replace(FILES.info, `${JSON.stringify(info)}\n`);
}

/** Undefined if the file is absent or not a run's. Throws FormatError for one of a later format. */
export function readRunInfo(folder: string): RunInfo | undefined {
  const info = readJson(folder, FILES.info) as RunInfo | undefined;
  if (info?.program !== "estavelle") return undefined;
  if (info.format !== 1) {
    throw new FormatError(`it has format ${info.format}, and this release reads 1. Upgrade estavelle.`);
  }
  return [info.files, info.arrays, info.boundaries, info.observed].every(Array.isArray) ? info : undefined;
}

/** Undefined if the file is absent or not JSON. No link is followed out of the folder. */
export function readJson(folder: string, name: string): unknown {
  if (!existsSync(join(folder, name))) return undefined;
  try {
    return JSON.parse(decodeText(readBytes(name, folder)));
  } catch {
    return undefined;
  }
}
