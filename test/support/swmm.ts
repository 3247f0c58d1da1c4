import { join } from "node:path";
import { modelFromSwmm } from "../../src/convert/from-swmm.js";
import { loadModel } from "../../src/input/load.js";
import { folderWith } from "./files.js";

/** The path of the model that the text of a SWMM file converts to, and the notes of the conversion. */
export function convertSwmm(text, beside = {}, options = {}) {
  const source = join(folderWith({ "a.inp": text, ...beside }), "a.inp");
  const { model, files, notes } = modelFromSwmm(source, "", options);
  return { path: join(folderWith({ "model.json": model, ...files }), "model.json"), notes };
}

export function fromSwmm(...parts) {
  const { path, notes } = convertSwmm(...parts);
  return { ...loadModel(path), notes };
}

/** Two pipes of 1 m from J1 through J2 to the outfall O, in metres, from Monday 1 January 2024. `sections` replace or add. */
export function twoPipes(sections = {}, options = "") {
  const all = {
    OPTIONS: `FLOW_UNITS CMS\nSTART_DATE 01/01/2024\nEND_DATE 01/01/2024\nEND_TIME 03:00\n${options}`,
    JUNCTIONS: "J1 2 20\nJ2 1 20",
    OUTFALLS: "O 0 FREE",
    CONDUITS: "C1 J1 J2 100 0.02 0 0\nC2 J2 O 100 0.02 0 0",
    XSECTIONS: "C1 CIRCULAR 1 0 0 0\nC2 CIRCULAR 1 0 0 0",
    DWF: "J1 FLOW 0.3",
    COORDINATES: "J1 0 0\nJ2 100 0\nO 200 0",
    ...sections,
  };
  return Object.entries(all)
    .map(([name, rows]) => `[${name}]\n${rows}\n`)
    .join("");
}
