// Stands in for src/physics/portable.ts when the physics is compiled into the kernel.

export { Doubles, greater, lesser } from "./memory";

export type Int = i32;

// @inline
export function whole(value: f64): i32 {
  return <i32>value;
}

// @inline
export function leadingBits(value: f64, count: i32): i32 {
  return <i32>(reinterpret<u64>(value) >> (52 - count));
}
