// Water leaves a hanging end at critical depth, or at its own if that is less, and not at the pool's level.

import { lesser } from "../memory";
import { Conduit } from "../records";
import { settings } from "../settings";
import { criticalFlow } from "./critical-flow";

/** Each turn of Newton's method, on the logarithms, doubles the digits. */
const TURNS: i32 = 4;

/** Adds the head of that depth to the conduit's momentum. Its face must be measured. */
export function addFreeExit(conduit: Conduit, faceDepth: f64): void {
  const section = conduit.section;
  const flow = abs(conduit.discharge);
  const speed = abs(conduit.velocity);
  let exitHead = lesser(faceDepth, section.height);
  section.measureArea(faceDepth);
  if (speed * speed * section.width < settings.gravity * section.area) {
    const velocityHead = speed * speed * settings.headPerSpeedSquared;
    let energy = exitHead + velocityHead;
    for (let turn = 0; turn < TURNS; turn++) {
      const most = criticalFlow(section, energy);
      energy *= (flow / most) ** ((most * most) / (settings.gravity * section.area * section.area * energy));
    }
    exitHead = lesser(
      exitHead,
      settings.hasConvection ? energy - velocityHead : section.criticalDepth(energy),
    );
  }
  // It grows about as the speed does, so it is given as an inertia.
  const lacking = exitHead - conduit.depthAt(conduit.velocity > 0);
  if (lacking > 0) conduit.localInertia += lacking / speed;
}
