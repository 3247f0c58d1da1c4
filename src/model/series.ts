/** A value over time, which holds its first and last value outside its range. */
export class Series {
  /** Increasing, s. */
  readonly times: Float64Array;
  readonly values: Float64Array;
  /** Each value holds until the next time, instead of running to the next value in a line. */
  readonly isStepped: boolean;

  constructor(times: ArrayLike<number>, values: ArrayLike<number>, isStepped = false) {
    this.times = Float64Array.from(times);
    this.values = Float64Array.from(values);
    this.isStepped = isStepped;
  }

  /** The value that led up to `time`: at a jump, the old one. At time 0, the one that the run starts with. */
  valueUpTo(time: number): number {
    return this.valueIn(this.segmentUpTo(time), time);
  }

  /** The rate of change that led up to `time`, per second. */
  slopeUpTo(time: number): number {
    return this.slopeIn(this.segmentUpTo(time));
  }

  /** The exact mean over a span of time; for an empty span, `valueUpTo`. */
  mean(start: number, end: number): number {
    const first = countUpTo(this.times, start);
    const last = this.segmentUpTo(end);
    if (first >= last) return this.valueIn(last, 0.5 * (start + end));
    let integral = 0;
    for (let segment = first; segment <= last; segment++) {
      const left = segment === first ? start : this.times[segment - 1];
      const right = segment === last ? end : this.times[segment];
      integral += (right - left) * this.valueIn(segment, 0.5 * (left + right));
    }
    return integral / (end - start);
  }

  /** The times at which the value jumps or turns. */
  breakpoints(): Float64Array {
    return this.times.filter((_, k) =>
      this.isStepped
        ? k > 0 && this.values[k] !== this.values[k - 1]
        : this.slopeIn(k) !== this.slopeIn(k + 1),
    );
  }

  // Segment k ends at times[k]; the first and the last are unbounded.
  private segmentUpTo(time: number): number {
    const count = countUpTo(this.times, time);
    return time > 0 && count > 0 && this.times[count - 1] === time ? count - 1 : count;
  }

  private slopeIn(segment: number): number {
    const { times, values } = this;
    if (this.isStepped || segment === 0 || segment === times.length) return 0;
    return (values[segment] - values[segment - 1]) / (times[segment] - times[segment - 1]);
  }

  private valueIn(segment: number, time: number): number {
    if (segment === 0) return this.values[0];
    if (!this.isStepped && segment < this.times.length && time === this.times[segment])
      return this.values[segment];
    return this.values[segment - 1] + this.slopeIn(segment) * (time - this.times[segment - 1]);
  }
}

/** How many of the increasing `times` are at or before `time`. */
export function countUpTo(times: Float64Array, time: number): number {
  let low = 0;
  let high = times.length;
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (times[middle] <= time) low = middle + 1;
    else high = middle;
  }
  return low;
}
