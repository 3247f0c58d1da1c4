/** The functions of ./kernel, which describes each. WebAssembly passes a boolean back as 0 or 1. */
export interface KernelFunctions {
  setPhysics(
    gravity: number,
    viscosity: number,
    isChurchillAtEveryDepth: boolean,
    isSolvedOutside: boolean,
  ): void;
  setFullSection(index: number, height: number, area: number, conveyance: number, slotWidth: number): void;
  setTable(index: number, table: number, top: number, areaScale: number, conveyanceScale: number): void;
  setWalls(index: number, walls: number, basePerimeter: number): void;
  setFriction(index: number, manning: number, roughness: number, place: number, fullRadius: number): void;
  setLists(index: number, firstConduit: number, firstPair: number, firstEnd: number): void;
  setNode(index: number, floor: number, crown: number, planArea: number): void;
  setConduit(index: number, from: number, to: number, pair: number, section: number, length: number): void;
  link(): void;
  wakeByState(): void;
  startStep(duration: number, weight: number, ahead: number, bend: number, agility: number): 0 | 1;
  assemble(): void;
  correct(iteration: number, headTolerance: number): number;
  volumesAgree(balanceScale: number): 0 | 1;
  measureVolumes(): void;
  clearMatrix(): void;
  measureCrossing(): number;
  storageError(order: number, perSpan: number, passing: number): number;
  crossingError(order: number, perSpan: number, passing: number): number;
  rawMomentumError(order: number, perSpan: number, factor: number, stepsLeft: number): number;
  assembleFilter(): void;
  filteredError(): number;
  commit(perSpan: number): void;
}

/** Its variables, by name: counts, results, and the addresses of arrays. */
export type KernelVariables = Record<string, { value: number }>;

/** The part of the platform's WebAssembly that is used. Node's types do not declare it. */
export interface WebAssemblyApi {
  Module: new (binary: Uint8Array) => object;
  Instance: new (
    module: object,
  ) => { exports: { memory: { buffer: ArrayBuffer; grow(pages: number): number } } };
}
