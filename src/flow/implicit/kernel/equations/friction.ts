import { binOf, CURVE_SIZE, LAST_BIN } from "../../../../physics/friction/churchill-layout";
import { greater } from "../memory";
import { churchillLines } from "../shared";

/** Speed (m/s) that solves inertia·v + drag·v² = drive, in the form that stays exact as drag → 0. */
// @inline
export function balanceSpeed(inertia: f64, drag: f64, drive: f64): f64 {
  return (2 * drive) / (inertia + sqrt(inertia * inertia + 4 * drag * drive));
}

/** The intercept and the slope of f·Re in a bin, between two curves. */
// @inline
export function lineAt(curve: f64, bin: i32): v128 {
  const below = <i32>curve;
  const address = changetype<usize>(churchillLines) + ((below * CURVE_SIZE + 2 * bin) << 3);
  const smoother = v128.load(address);
  const rougher = v128.load(address + (CURVE_SIZE << 3));
  return f64x2.add(smoother, f64x2.mul(f64x2.splat(curve - below), f64x2.sub(rougher, smoother)));
}

/** The balance inertia·v + drag·v² + scale·(f·Re)·v = drive, with Churchill's factor f. */
@unmanaged
export class Churchill {
  /** Derivative of the whole loss by speed, at the last solution, s. */
  lossSlope: f64;

  /**
   * Within a bin of the table the balance is a quadratic, so the search is over bins, and the bracket
   * keeps it from cycling. A speed in the next bin is close enough: the next guess is then in the right one.
   */
  @inline
  solve(inertia: f64, drag: f64, scale: f64, drive: f64, curve: f64, reynoldsPerSpeed: f64, guess: f64): f64 {
    let lowest = 0;
    let highest = LAST_BIN;
    let bin = binOf(guess * reynoldsPerSpeed);
    while (true) {
      const line = lineAt(curve, bin);
      const linear = inertia + scale * f64x2.extract_lane(line, 0);
      const quadratic = drag + scale * reynoldsPerSpeed * f64x2.extract_lane(line, 1);
      const root = sqrt(greater(linear * linear + 4 * quadratic * drive, 0));
      const speed = drive > 0 ? (2 * drive) / (linear + root) : 0;
      const found = binOf(speed * reynoldsPerSpeed);
      if (found > bin) lowest = bin + 1;
      else highest = bin - 1;
      if (<u32>(found - bin + 1) <= 2 || lowest > highest) {
        this.lossSlope = root;
        return speed;
      }
      bin = min(max(found, lowest), highest);
    }
  }
}
export const churchill = changetype<Churchill>(memory.data(8));
