// Short names for arithmetic on two f64 lanes, so that formulas stay legible.

/** @inline */
export function both(value: f64): v128 {
  return f64x2.splat(value);
}

/** @inline */
export function lanes(first: f64, second: f64): v128 {
  return f64x2.replace_lane(f64x2.splat(first), 1, second);
}

/** @inline */
export function low(a: v128): f64 {
  return f64x2.extract_lane(a, 0);
}

/** @inline */
export function high(a: v128): f64 {
  return f64x2.extract_lane(a, 1);
}

/** @inline */
export function swapped(a: v128): v128 {
  return v128.shuffle<f64>(a, a, 1, 0);
}

/** @inline */
export function add(a: v128, b: v128): v128 {
  return f64x2.add(a, b);
}

/** @inline */
export function sub(a: v128, b: v128): v128 {
  return f64x2.sub(a, b);
}

/** @inline */
export function mul(a: v128, b: v128): v128 {
  return f64x2.mul(a, b);
}

/** @inline */
export function div(a: v128, b: v128): v128 {
  return f64x2.div(a, b);
}

/** a + b c, rounded twice. @inline */
export function plus(a: v128, b: v128, c: v128): v128 {
  return add(a, mul(b, c));
}

/** a - b c, rounded twice. @inline */
export function minus(a: v128, b: v128, c: v128): v128 {
  return sub(a, mul(b, c));
}

/** a b - c d, as in a cross product. @inline */
export function cross(a: v128, b: v128, c: v128, d: v128): v128 {
  return sub(mul(a, b), mul(c, d));
}

/** @inline */
export function dot(ax: v128, ay: v128, az: v128, bx: v128, by: v128, bz: v128): v128 {
  return plus(plus(mul(ax, bx), ay, by), az, bz);
}

/** @inline */
export function norm2(x: v128, y: v128, z: v128): v128 {
  return dot(x, y, z, x, y, z);
}
