import type { Chambers } from "../chambers.js";
import type { Hydraulics } from "../domain.js";
import { Storage } from "../storage.js";
import type { Kernel } from "./kernel.js";

/** The storage of kernel/equations/storage.ts. */
export class KernelStorage extends Storage {
  private readonly kernel: Kernel;

  constructor(hydraulics: Hydraulics, chambers: Chambers, kernel: Kernel) {
    super(hydraulics, chambers, kernel);
    this.kernel = kernel;
  }

  measure(): void {
    this.kernel.run.measureVolumes();
  }

  measureNode(node: number, depths: Float64Array): void {
    const { run, variables } = this.kernel;
    run.probeNode(node, depths[node]);
    this.nodeVolume = variables.probedVolume.value;
    this.nodeSurface = variables.probedSurface.value;
  }
}
