// The equation of momentum.ts for drowned conduits, two at a time in the lanes of a vector.

import { binOf } from "../../../../physics/friction/churchill-layout";
import { Conduit } from "../records";
import { DROWNED } from "../tuning";
import { churchill, lineAt } from "./friction";
import { driveOf, inertiaOf } from "./momentum";

// @inline
export function isDeepAtBothEnds(conduit: Conduit): bool {
  const least = DROWNED * conduit.section.height;
  return <bool>(
    (<i32>(conduit.from.depth - conduit.fromSill > least) & <i32>(conduit.to.depth - conduit.toSill > least))
  );
}

// @inline
export function isDrowned(conduit: Conduit): bool {
  const isUnlimited =
    <i32>(conduit.approachHead === Infinity) &
    <i32>(conduit.centring + conduit.cancelled + conduit.thinning === 0);
  return <bool>(<i32>isDeepAtBothEnds(conduit) & isUnlimited & <i32>conduit.isPlain);
}

/** The two may be one and the same. */
// @inline
export function linearizeFull(a: Conduit, b: Conduit): void {
  const length = f64x2(a.length, b.length);
  const inertia = f64x2(inertiaOf(a), inertiaOf(b));
  const localDrag = f64x2(a.localDrag, b.localDrag);
  const drag = f64x2.mul(length, f64x2(a.section.fullDrag, b.section.fullDrag));
  const drive = f64x2(driveOf(a), driveOf(b));
  const lastSpeed = f64x2.abs(f64x2(a.velocity, b.velocity));
  const followsChurchill = a.section.curve >= 0 || b.section.curve >= 0;
  let linear = inertia;
  let quadratic = drag;
  if (followsChurchill) {
    const ofA = lossTerms(a);
    const ofB = lossTerms(b);
    linear = f64x2.add(inertia, f64x2.mul(drag, v128.shuffle<f64>(ofA, ofB, 0, 2)));
    quadratic = f64x2.mul(drag, v128.shuffle<f64>(ofA, ofB, 1, 3));
  }
  quadratic = f64x2.add(quadratic, localDrag);
  const underRoot = f64x2.add(
    f64x2.mul(linear, linear),
    f64x2.mul(f64x2.mul(f64x2.splat(4), quadratic), f64x2.abs(drive)),
  );
  let lossSlope = f64x2.sqrt(underRoot);
  let velocity = f64x2.div(f64x2.add(drive, drive), f64x2.add(linear, lossSlope));
  if (followsChurchill) {
    if (hasLeftBin(a, f64x2.extract_lane(velocity, 0))) {
      velocity = f64x2.replace_lane(velocity, 0, search(a));
      lossSlope = f64x2.replace_lane(lossSlope, 0, churchill.lossSlope);
    }
    if (hasLeftBin(b, f64x2.extract_lane(velocity, 1))) {
      velocity = f64x2.replace_lane(velocity, 1, search(b));
      lossSlope = f64x2.replace_lane(lossSlope, 1, churchill.lossSlope);
    }
  }
  // The chord to the last linear solve's speed: the tangent overshoots near zero flow.
  const excess = f64x2.mul(f64x2.add(drag, localDrag), f64x2.sub(lastSpeed, f64x2.abs(velocity)));
  const chord = f64x2.pmax(f64x2.add(lossSlope, excess), f64x2.mul(lossSlope, f64x2.splat(0.5)));
  const mobility = f64x2.div(f64x2.splat(1), chord);
  keep(a, f64x2.extract_lane(velocity, 0), f64x2.extract_lane(mobility, 0), f64x2.extract_lane(excess, 0));
  keep(b, f64x2.extract_lane(velocity, 1), f64x2.extract_lane(mobility, 1), f64x2.extract_lane(excess, 1));
}

/** Near the conduit's last speed, its loss is its drag times (first lane·v + second lane·v²). */
// @inline
function lossTerms(conduit: Conduit): v128 {
  const section = conduit.section;
  if (section.curve < 0) return f64x2(0, 1);
  const line = lineAt(section.curve, binOf(abs(conduit.velocity) * section.reynoldsPerSpeed));
  return f64x2.mul(
    line,
    f64x2(section.speedPerTableValue, section.speedPerTableValue * section.reynoldsPerSpeed),
  );
}

/** A speed in the next bin is close enough. One that is not a number is not. */
// @inline
function hasLeftBin(conduit: Conduit, velocity: f64): bool {
  const perSpeed = conduit.section.reynoldsPerSpeed;
  const bins = binOf(abs(velocity) * perSpeed) - binOf(abs(conduit.velocity) * perSpeed);
  return <u32>(bins + 1) > 2 && conduit.section.curve >= 0;
}

function search(conduit: Conduit): f64 {
  const section = conduit.section;
  const drive = driveOf(conduit);
  const inertia = inertiaOf(conduit);
  const scale = conduit.length * section.fullDrag * section.speedPerTableValue;
  const guess = abs(conduit.velocity);
  return copysign(
    churchill.solve(
      inertia,
      conduit.localDrag,
      scale,
      abs(drive),
      section.curve,
      section.reynoldsPerSpeed,
      guess,
    ),
    drive,
  );
}

// @inline
function keep(conduit: Conduit, velocity: f64, mobility: f64, slopeExcess: f64): void {
  const area = conduit.section.fullArea;
  conduit.velocity = velocity;
  conduit.discharge = area * velocity;
  conduit.area = area;
  conduit.mobility = mobility;
  conduit.byFrom = conduit.byTo = area * mobility;
  conduit.slopeExcess = <f32>abs(slopeExcess);
}
