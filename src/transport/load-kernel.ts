import { Kernel } from "../flow/implicit/kernel.js";
import type { Pattern } from "../flow/sparse/pattern.js";
import type { Network } from "../network/network.js";
import { KERNEL_BASE64 } from "./kernel-binary.js";

/** The functions of ./kernel, which describes each. */
interface TransportFunctions {
  followNodes(): number;
  followConduits(): void;
  assemble(duration: number, dispersivity: number): void;
  diffuse(spread: number): void;
  solveDirectly(): void;
  solveIteratively(): 0 | 1;
  measureChanges(diffusion: number, leastRate: number): void;
}

export type TransportKernel = Kernel<TransportFunctions>;

/** The nodes as cells. */
export interface Cells {
  /** The length of conduit that each stands for, m. */
  readonly reach: Float64Array;
  /** In plan, m². A node that has any is a well-mixed tank. */
  readonly storageArea: Float64Array;
}

/** At least what the arrays of kernel/shared.ts take. */
const BYTES = { node: 220, conduit: 48, pair: 20 };

/** A kernel that knows the network, with room for the arrays of a step. */
export function loadKernel(network: Network, cells: Cells, pattern: Pattern): TransportKernel {
  const { nodeCount, from, to, properties } = network;
  const bytes = BYTES.node * nodeCount + BYTES.conduit * from.length + BYTES.pair * pattern.later.length;
  const kernel: TransportKernel = new Kernel(() => bytes, KERNEL_BASE64);
  kernel.variables.nodeCount.value = nodeCount;
  kernel.variables.conduitCount.value = from.length;
  shareCopies(kernel, {
    ...cells,
    fromNode: from,
    toNode: to,
    conduitLength: properties.length,
    pairOf: pattern.pairOf,
    firstPair: pattern.start,
    laterNode: pattern.later,
  });
  return kernel;
}

export function shareCopies(
  kernel: TransportKernel,
  arrays: Record<string, Float64Array | Int32Array>,
): void {
  for (const [name, values] of Object.entries(arrays)) {
    const copy =
      values instanceof Int32Array ? kernel.integers(values.length) : kernel.doubles(values.length);
    copy.set(values);
    kernel.share({ [name]: copy });
  }
}

/** Zeros that the kernel knows by this name. */
export function sharedDoubles(kernel: TransportKernel, name: string, length: number): Float64Array {
  const values = kernel.doubles(length);
  kernel.share({ [name]: values });
  return values;
}
