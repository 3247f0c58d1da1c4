import type { Pattern } from "./pattern.js";

/** The share of the dropped fill that is kept on the diagonal. All of it would be unstable at dead ends. */
const COMPENSATION = 0.995;
const MOST_ITERATIONS = 1000;

/**
 * Solves a network's system (see implicit/kernel/lu.ts) where its fill would be too great: BiCGSTAB,
 * preconditioned by a modified incomplete LU that changes only the diagonal.
 */
export class IterativeSolver {
  private readonly start: Int32Array;
  private readonly later: Int32Array;
  private readonly retention: Float64Array;
  private readonly transfer: Float64Array;
  private readonly inversePivot: Float64Array;
  private readonly vectors: Float64Array[];

  constructor({ start, later }: Pattern, retention: Float64Array, transfer: Float64Array) {
    this.start = start;
    this.later = later;
    this.retention = retention;
    this.transfer = transfer;
    this.inversePivot = new Float64Array(retention.length);
    this.vectors = Array.from({ length: 6 }, () => new Float64Array(retention.length));
  }

  /** Overwrites the right-hand side `x` with the solution, once the residual is `tolerance` times the first. */
  solve(x: Float64Array, tolerance: number): boolean {
    const [residual, shadow, direction, image, step, stepImage] = this.vectors;
    residual.set(x);
    shadow.set(x);
    direction.set(x);
    x.fill(0);
    let overlap = dot(shadow, residual);
    const goal = tolerance * tolerance * overlap;
    this.factor();
    for (let iteration = 0; dot(residual, residual) > goal; iteration++) {
      if (iteration === MOST_ITERATIONS) return false;
      this.precondition(direction, step);
      this.multiply(step, image);
      const stride = overlap / dot(shadow, image);
      advance(x, residual, stride, step, image);
      if (dot(residual, residual) <= goal) break;
      this.precondition(residual, step);
      this.multiply(step, stepImage);
      const smoothing = dot(stepImage, residual) / dot(stepImage, stepImage);
      advance(x, residual, smoothing, step, stepImage);
      const lastOverlap = overlap;
      overlap = dot(shadow, residual);
      turn(direction, residual, (overlap / lastOverlap) * (stride / smoothing), smoothing, image);
    }
    return Number.isFinite(dot(x, x));
  }

  private factor(): void {
    const { start, later, transfer, inversePivot } = this;
    const kept = inversePivot;
    kept.set(this.retention);
    for (let node = 0; node < kept.length; node++) {
      let given = 0;
      for (let s = start[node]; s < start[node + 1]; s++) given += transfer[2 * s];
      const inverse = 1 / (kept[node] + given);
      for (let s = start[node]; s < start[node + 1]; s++) {
        const dropped = given - transfer[2 * s];
        kept[later[s]] += transfer[2 * s + 1] * inverse * (kept[node] + (1 - COMPENSATION) * dropped);
      }
      inversePivot[node] = inverse;
    }
  }

  private precondition(vector: Float64Array, result: Float64Array): void {
    result.set(vector);
    this.sweepUp(result);
    this.sweepDown(result);
  }

  private sweepUp(x: Float64Array): void {
    const { start, later, transfer, inversePivot } = this;
    for (let node = 0; node < x.length; node++) {
      const passed = x[node] * inversePivot[node];
      for (let s = start[node], end = start[node + 1]; s < end; s++) x[later[s]] += transfer[2 * s] * passed;
    }
  }

  private sweepDown(x: Float64Array): void {
    const { start, later, transfer, inversePivot } = this;
    for (let node = x.length - 1; node >= 0; node--) {
      let sum = x[node];
      for (let s = start[node], end = start[node + 1]; s < end; s++) sum += transfer[2 * s + 1] * x[later[s]];
      x[node] = sum * inversePivot[node];
    }
  }

  private multiply(x: Float64Array, result: Float64Array): void {
    const { start, later, transfer, retention } = this;
    result.fill(0);
    for (let node = 0; node < x.length; node++) {
      const own = x[node];
      let sum = retention[node] * own;
      for (let s = start[node], end = start[node + 1]; s < end; s++) {
        const flow = transfer[2 * s] * own - transfer[2 * s + 1] * x[later[s]];
        sum += flow;
        result[later[s]] -= flow;
      }
      result[node] += sum;
    }
  }
}

function dot(a: Float64Array, b: Float64Array): number {
  let sum = 0;
  for (let k = 0; k < a.length; k++) sum += a[k] * b[k];
  return sum;
}

function advance(
  x: Float64Array,
  residual: Float64Array,
  by: number,
  step: Float64Array,
  image: Float64Array,
): void {
  for (let k = 0; k < x.length; k++) {
    x[k] += by * step[k];
    residual[k] -= by * image[k];
  }
}

function turn(
  direction: Float64Array,
  residual: Float64Array,
  by: number,
  smoothing: number,
  image: Float64Array,
): void {
  for (let k = 0; k < direction.length; k++)
    direction[k] = residual[k] + by * (direction[k] - smoothing * image[k]);
}
