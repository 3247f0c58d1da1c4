export interface Physics {
  /** m/s² */
  readonly gravity: number;
  /** m²/s */
  readonly kinematicViscosity: number;
  /** Speed of pressure waves in a full conduit, m/s. */
  readonly waveSpeed: number;
  /** What part-full conduits with a roughness follow: Manning's law by default, or Churchill's factor. */
  readonly friction?: "hybrid" | "churchill";
  /** False leaves out velocity heads, critical flow and the losses of geometry. */
  readonly convection?: boolean;
}

/** Width (m) of the Preissmann slot in which pressure waves travel at the wave speed. */
export function slotWidth(fullArea: number, physics: Physics): number {
  return (physics.gravity * fullArea) / physics.waveSpeed ** 2;
}
