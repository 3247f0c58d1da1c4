// The implicit scheme's work on arrays, in AssemblyScript. `npm run generate` compiles it to WebAssembly.
export { awake, awakeConduits, isAwake, wakeByState } from "./awake";
export { commit } from "./commit";
export { clearMatrix } from "./matrix";
export * from "./momentum-error";
export * from "./network";
export * from "./newton";
export { details } from "./records";
export * from "./shared";
export { startStep } from "./start";
export * from "./volume-error";
export { measureVolumes, volumesAgree } from "./volumes";
