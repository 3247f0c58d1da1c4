/** Numbers in a row, at an address. The caller sees the same memory as a Float64Array. */
@unmanaged
export class Doubles {
  @inline
  @operator("[]")
  get(index: i32): f64 {
    return load<f64>(changetype<usize>(this) + (index << 3));
  }

  @inline
  @operator("[]=")
  set(index: i32, value: f64): void {
    store<f64>(changetype<usize>(this) + (index << 3), value);
  }

  /** The same row, starting further on. */
  @inline
  from(index: i32): Doubles {
    return changetype<Doubles>(changetype<usize>(this) + (index << 3));
  }
}

/** Whole numbers or addresses in a row. */
@unmanaged
export class List<Item> {
  @inline
  @operator("[]")
  get(index: i32): Item {
    return load<Item>(changetype<usize>(this) + index * sizeof<Item>());
  }

  @inline
  @operator("[]=")
  set(index: i32, item: Item): void {
    store<Item>(changetype<usize>(this) + index * sizeof<Item>(), item);
  }

  @inline
  from(index: i32): List<Item> {
    return changetype<List<Item>>(changetype<usize>(this) + index * sizeof<Item>());
  }
}

// WebAssembly's own min and max are slowed by their rules for NaN and −0.
// @inline
export function lesser(a: f64, b: f64): f64 {
  return a < b ? a : b;
}

// @inline
export function greater(a: f64, b: f64): f64 {
  return a > b ? a : b;
}
