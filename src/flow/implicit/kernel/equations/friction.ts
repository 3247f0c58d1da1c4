import { greater, lesser } from "../memory";
import { churchillLines } from "../shared";

// These describe the tables that src/physics/friction/churchill.ts makes.
const LAMINAR_OCTAVE: i32 = 9;
const BINS_PER_OCTAVE_BITS: i32 = 6;
const LAST_BIN: i32 = (30 - LAMINAR_OCTAVE) << BINS_PER_OCTAVE_BITS;
const RUNG_SIZE: i32 = 2 * (LAST_BIN + 1);
const CURVES_PER_OCTAVE: f64 = 8;
const SMOOTH_OFFSET: f64 = 1 / <f64>1073741824;

/** Speed (m/s) that solves inertia·v + drag·v² = drive, in the form that stays exact as drag → 0. */
// @inline
export function balanceSpeed(inertia: f64, drag: f64, drive: f64): f64 {
  return (2 * drive) / (inertia + sqrt(inertia * inertia + 4 * drag * drive));
}

/** The place of a relative roughness on the ladder of curves. */
export function placeOnLadder(relativeRoughness: f64): f64 {
  return CURVES_PER_OCTAVE * Math.log2(1 + lesser(relativeRoughness, 1) / SMOOTH_OFFSET);
}

/** The bin of a Reynolds number is its exponent and the leading bits of its mantissa. */
// @inline
export function binOf(reynolds: f64): i32 {
  const bits = <i32>(reinterpret<u64>(reynolds) >> (52 - BINS_PER_OCTAVE_BITS));
  return min(max(bits - ((1023 + LAMINAR_OCTAVE) << BINS_PER_OCTAVE_BITS) + 1, 0), LAST_BIN);
}

/** The intercept and the slope of f·Re in a bin, between two rungs of the ladder. */
// @inline
export function lineAt(place: f64, bin: i32): v128 {
  const rung = <i32>place;
  const address = changetype<usize>(churchillLines) + ((rung * RUNG_SIZE + 2 * bin) << 3);
  const smoother = v128.load(address);
  const rougher = v128.load(address + (RUNG_SIZE << 3));
  return f64x2.add(smoother, f64x2.mul(f64x2.splat(place - rung), f64x2.sub(rougher, smoother)));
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
  solve(inertia: f64, drag: f64, scale: f64, drive: f64, place: f64, reynoldsPerSpeed: f64, guess: f64): f64 {
    let lowest = 0;
    let highest = LAST_BIN;
    let bin = binOf(guess * reynoldsPerSpeed);
    while (true) {
      const line = lineAt(place, bin);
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
