import type { Field } from "../../dataset.js";
import { roundStep, ticksBetween } from "../format.js";

/** The highest values are left out of the range, so that one flooded shaft does not take all the colours. */
const TOP_SHARE = 0.995;
const MOST_DECADES = 3;
/** A log scale is offered first where the top of the range is this many times the median. */
const SKEWED = 25;
const MOST_SORTED = 200_000;

interface Extremes {
  readonly least: number;
  readonly most: number;
}

/** How a field's values are spread over the run. */
export interface Spread extends Extremes {
  readonly top: number;
  /** Of the values above 0; NaN without any. */
  readonly small: number;
  readonly median: number;
}

export function extremesOf({ isDirected }: Field, frames: readonly ArrayLike<number>[]): Extremes {
  let least = Infinity;
  let most = -Infinity;
  for (const values of frames) {
    for (let row = 0; row < values.length; row++) {
      const value = isDirected ? Math.abs(values[row]) : values[row];
      if (!Number.isFinite(value)) continue;
      least = Math.min(least, value);
      most = Math.max(most, value);
    }
  }
  return least > most ? { least: 0, most: 0 } : { least, most };
}

export function spreadOf(field: Field, frames: readonly ArrayLike<number>[]): Spread {
  const stride = Math.ceil((frames.length * frames[0].length) / MOST_SORTED);
  const taken: number[] = [];
  for (const [k, values] of frames.entries()) {
    for (let row = k % stride; row < values.length; row += stride) taken.push(values[row]);
  }
  const sizes = Float64Array.from(taken, (value) => (field.isDirected ? Math.abs(value) : value));
  const sorted = sizes.filter((value) => value > 0 && value < Infinity).sort();
  const at = (share: number): number => sorted[Math.floor(share * sorted.length)] ?? Number.NaN;
  const { least, most } = extremesOf(field, frames);
  return { least, most, top: at(TOP_SHARE) || most, small: at(0.02), median: at(0.5) };
}

/** Turns values into shares of the colour ramp. */
export class Scale {
  readonly low: number;
  readonly high: number;
  readonly isLog: boolean;
  readonly canBeLog: boolean;
  /** Centred on 0, for a flow that goes both ways. */
  readonly isSigned: boolean;
  hasMoreBelow = false;
  hasMoreAbove = false;

  /** A level is measured from a datum, so its zero means nothing. */
  constructor(spread: Spread, isLevel: boolean, chosen: { isLog?: boolean; low?: number; high?: number }) {
    const { least, most, top, small, median } = spread;
    this.isSigned = !isLevel && least < -1e-6 * Math.abs(most);
    this.canBeLog = !this.isSigned && small > 0 && !(isLevel && least <= 0);
    this.isLog = this.canBeLog && (chosen.isLog ?? (!isLevel && top > SKEWED * median));
    let [low, high] = [least, isLevel ? most : top];
    if (this.isSigned) [low, high] = [Math.min(least, -most), Math.max(-least, most)];
    if (this.isLog && high > 3 * small) {
      high = roundStep(high);
      low =
        10 **
        Math.max(Math.floor(Math.log10(small) + 1e-6), Math.ceil(Math.log10(high) - 1e-6) - MOST_DECADES);
    } else [low, high] = roundOutwards(this.isLog ? small : low, high, this.isLog);
    const [wantedLow, wantedHigh] = [chosen.low ?? low, chosen.high ?? high];
    const isUsable = wantedLow < wantedHigh && (wantedLow > 0 || !this.isLog);
    [this.low, this.high] = isUsable ? [wantedLow, wantedHigh] : [low, high];
    this.notice(spread);
  }

  /** Takes in values that may lie beyond the ends, as those of a frame that was not sampled can. */
  notice({ least, most }: Extremes): void {
    const slack = 1e-6 * Math.min(this.high - this.low, this.isLog ? this.low : Infinity);
    this.hasMoreBelow ||= least < this.low - slack;
    this.hasMoreAbove ||= most > this.high + slack;
  }

  /** From 0 to 1. */
  share(value: number): number {
    const { low, high } = this;
    if (value <= low) return 0;
    return Math.min(
      1,
      this.isLog ? Math.log(value / low) / Math.log(high / low) : (value - low) / (high - low),
    );
  }

  ticks(): number[] {
    const { low, high } = this;
    if (!this.isLog || high < 10 * low) return ticksBetween(low, high, 7);
    const decades = Math.log10(high / low);
    const powers = ticksBetween(
      Math.floor(Math.log10(low)),
      Math.ceil(Math.log10(high)),
      Math.min(decades, 8) + 2,
    );
    const ticks = powers
      .filter(Number.isInteger)
      .flatMap((power) => (decades > 3.01 ? [1] : [1, 2, 5]).map((step) => step * 10 ** power));
    return ticks.filter((tick) => tick > 0.999 * low && tick < 1.001 * high);
  }
}

function roundOutwards(low: number, high: number, staysPositive: boolean): [number, number] {
  // A field that is the same everywhere still needs a range.
  const margin = high - low > 1e-6 * Math.abs(high) ? 0 : Math.abs(high) / 10 || 1;
  const [from, to] = [low === 0 ? 0 : low - margin, high + margin];
  const step = roundStep((to - from) / 20);
  const rounded = step * Math.floor(from / step + 1e-4);
  return [staysPositive && rounded <= 0 ? from : rounded, step * Math.ceil(to / step - 1e-4)];
}
