// Transport's work on arrays, in AssemblyScript. `npm run generate` compiles it to WebAssembly.
export { assemble, diffuse } from "./assemble";
export * from "./changes";
export * from "./follow";
export * from "./relax";
export * from "./shared";
export * from "./solve";
