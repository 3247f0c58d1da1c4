/** The functions of ./kernel, which describes each. WebAssembly passes a boolean back as 0 or 1. */
export interface KernelFunctions {
  setPhysics(
    gravity: number,
    viscosity: number,
    hasConvection: boolean,
    isChurchillAtEveryDepth: boolean,
    isSolvedOutside: boolean,
  ): void;
  setFullSection(
    index: number,
    height: number,
    width: number,
    area: number,
    conveyance: number,
    slotWidth: number,
  ): void;
  setTable(index: number, table: number, perTop: number, areaScale: number, conveyanceScale: number): void;
  setWalls(index: number, walls: number, basePerimeter: number): void;
  setFriction(index: number, manning: number, roughness: number, curve: number, fullRadius: number): void;
  setLists(index: number, firstConduit: number, firstPair: number, firstEnd: number): void;
  setNode(index: number, floor: number, crown: number, planArea: number): void;
  setConduit(
    index: number,
    from: number,
    to: number,
    pair: number,
    section: number,
    fitting: number,
    length: number,
    taper: number,
  ): void;
  setFitting(
    index: number,
    loss: number,
    fromOffset: number,
    toOffset: number,
    law: number,
    coefficient: number,
    onlyWay: number,
  ): void;
  setChamber(index: number, address: number, rowsAddress: number, last: number): void;
  link(): void;
  countSteep(): number;
  wakeByState(): void;
  startStep(duration: number, weight: number, ahead: number, bend: number, relaxation: number): 0 | 1;
  assemble(iteration: number): void;
  correct(iteration: number, headTolerance: number): number;
  volumesAgree(balanceScale: number): 0 | 1;
  measureVolumes(): void;
  probeNode(index: number, depth: number): void;
  measureFlowDepths(conduitCount: number): void;
  clearMatrix(): void;
  measureCrossing(): number;
  storageError(order: number, perSpan: number, passing: number): number;
  crossingError(order: number, perSpan: number, passing: number): number;
  rawMomentumError(order: number, perSpan: number, factor: number, stepsLeft: number): number;
  measureConvectionError(horizon: number, negligible: number): void;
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
