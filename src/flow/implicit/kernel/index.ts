// The implicit scheme's work on arrays, in AssemblyScript. `npm run generate` compiles it to WebAssembly.

export * from "./error/convection-error";
export * from "./error/momentum-error";
export * from "./error/volume-error";
export * from "./flow-depths";
export { awake, awakeConduits, countSteep, isAwake, steep, wakeByState } from "./iteration/awake";
export { commit } from "./iteration/commit";
export { clearMatrix } from "./iteration/matrix";
export * from "./iteration/newton";
export { startStep } from "./iteration/start";
export { measureVolumes, probedSurface, probedVolume, probeNode, volumesAgree } from "./iteration/volumes";
export * from "./load";
export * from "./network";
export * from "./shared";
