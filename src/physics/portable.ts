// Files that import this one are compiled twice: as TypeScript, and as AssemblyScript into the flow kernel,
// where kernel/portable.ts takes its place. So they keep to plain functions, classes and numbers.

export type Int = number;
export type Doubles = Float64Array;

/** The whole part of a number from 0 to 2³¹. */
export function whole(value: number): Int {
  return value | 0;
}

export function lesser(a: number, b: number): number {
  return a < b ? a : b;
}

export function greater(a: number, b: number): number {
  return a > b ? a : b;
}

const bitsOf = new DataView(new ArrayBuffer(8));

/** A number's biased exponent, followed by the first `count` bits of its mantissa. */
export function leadingBits(value: number, count: Int): Int {
  bitsOf.setFloat64(0, value);
  return bitsOf.getUint32(0) >>> (20 - count);
}
