// The implicit scheme's work on arrays, in AssemblyScript. `npm run generate` compiles it to WebAssembly.

export * from "./error/momentum-error";
export * from "./error/volume-error";
export { awake, awakeConduits, isAwake, wakeByState } from "./iteration/awake";
export { commit } from "./iteration/commit";
export { clearMatrix } from "./iteration/matrix";
export * from "./iteration/newton";
export { startStep } from "./iteration/start";
export { measureVolumes, volumesAgree } from "./iteration/volumes";
export * from "./network";
export { details } from "./records";
export * from "./shared";
