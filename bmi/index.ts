export { type ErrorCode, EstavelleError } from "../src/errors.js";
export type { BoundarySpec, ConduitRow, ModelFile, NodeRow, SeriesSpec } from "../src/model/model-file.js";
export { VARIABLES, type Variable } from "../src/model/variables.js";
export type { BoundaryFlow } from "../src/simulation/boundaries.js";
export type { Diagnostics } from "../src/simulation/diagnostics.js";
export type { WaterBalance } from "../src/simulation/ledger.js";
export type { Bmi } from "./bmi.js";
export { Estavelle } from "./estavelle.js";
export * from "./remote.js";
