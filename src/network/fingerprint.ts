import { createHash } from "node:crypto";
import type { Physics } from "../physics/physics.js";
import type { Network } from "./network.js";

// Saved states hold these fingerprints, so what goes into them must not change.

/** Equal for networks with the same ids and connections, in the same rows. */
export function networkFingerprint({ nodeIds, conduitIds, from, to }: Network): string {
  return digest([JSON.stringify(nodeIds), JSON.stringify(conduitIds), from.join(), to.join()]);
}

/** Equal where the same depths stand for the same heads and volumes. */
export function geometryFingerprint(
  { z, properties }: Network,
  physics: Physics,
  chamberArea: Float64Array,
): string {
  const { length, shape, width, height, profile, profiles } = properties;
  const columns: { join(): string }[] = [
    z,
    length,
    shape,
    width,
    height,
    [physics.gravity, physics.waveSpeed],
  ];
  if (profile && profiles?.length)
    columns.push(profile, ...profiles.flatMap((each) => [each.heights, each.widths]));
  if (chamberArea.some((area) => area > 0)) columns.push(chamberArea);
  return digest(columns.map((values) => values.join()));
}

function digest(parts: string[]): string {
  const hash = createHash("sha256");
  for (const part of parts) hash.update(part).update("\n");
  return hash.digest("hex");
}
