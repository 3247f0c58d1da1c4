import { createHash } from "node:crypto";
import type { Physics } from "../physics/physics.js";
import type { ChamberWalls } from "../physics/sections/chamber-walls.js";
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
  chambers: { readonly area: Float64Array; readonly walls: ReadonlyMap<number, ChamberWalls> },
): string {
  const { length, shape, width, height, profile, profiles, fittings } = properties;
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
  if (chambers.area.some((area) => area > 0)) columns.push(chambers.area);
  for (const [node, { heights, areas }] of [...chambers.walls].sort(([a], [b]) => a - b))
    columns.push([node], heights, areas);
  for (const values of fittings ? [fittings.fromOffset, fittings.toOffset, fittings.law] : [])
    if (values.some((value) => value !== 0)) columns.push([columns.length], values);
  return digest(columns.map((values) => values.join()));
}

function digest(parts: string[]): string {
  const hash = createHash("sha256");
  for (const part of parts) hash.update(part).update("\n");
  return hash.digest("hex");
}
