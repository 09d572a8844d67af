// Short names for arithmetic on four float32 lanes, so that formulas stay legible.

/** @inline */
export function add(a: v128, b: v128): v128 {
  return f32x4.add(a, b);
}

/** @inline */
export function sub(a: v128, b: v128): v128 {
  return f32x4.sub(a, b);
}

/** @inline */
export function mul(a: v128, b: v128): v128 {
  return f32x4.mul(a, b);
}

/** @inline */
export function splat(value: f32): v128 {
  return f32x4.splat(value);
}

/** @inline */
export function squares(x: v128, y: v128, z: v128): v128 {
  return add(add(mul(x, x), mul(y, y)), mul(z, z));
}

/** @inline */
export function addTo(address: usize, value: v128): void {
  v128.store(address, add(v128.load(address), value));
}

/** @inline */
export function sumOfLanes(value: v128): f32 {
  const halves = add(value, v128.shuffle<f32>(value, value, 2, 3, 2, 3));
  return f32x4.extract_lane(halves, 0) + f32x4.extract_lane(halves, 1);
}

/** @inline */
export function leastOfLanes(value: v128): f32 {
  const halves = f32x4.pmin(value, v128.shuffle<f32>(value, value, 2, 3, 0, 1));
  return f32x4.extract_lane(f32x4.pmin(halves, v128.shuffle<f32>(halves, halves, 1, 0, 3, 2)), 0);
}

/** Of the vector in the first three lanes. @inline */
export function squaredLength(vector: v128): f32 {
  const square = mul(vector, vector);
  return f32x4.extract_lane(square, 0) + f32x4.extract_lane(square, 1) + f32x4.extract_lane(square, 2);
}

/** How far apart two intervals are in each lane; zero where they overlap. @inline */
export function gapBetween(low: v128, high: v128, otherLow: v128, otherHigh: v128): v128 {
  return f32x4.pmax(f32x4.pmax(sub(low, otherHigh), sub(otherLow, high)), splat(0));
}

/** Stores the first lanes of a, b, c and d as one vector, then their second lanes, and so on. @inline */
export function storeTransposed(address: usize, a: v128, b: v128, c: v128, d: v128, step: usize = 16): void {
  const frontAB = v128.shuffle<f32>(a, b, 0, 4, 1, 5);
  const frontCD = v128.shuffle<f32>(c, d, 0, 4, 1, 5);
  const backAB = v128.shuffle<f32>(a, b, 2, 6, 3, 7);
  const backCD = v128.shuffle<f32>(c, d, 2, 6, 3, 7);
  v128.store(address, v128.shuffle<f64>(frontAB, frontCD, 0, 2));
  v128.store(address + step, v128.shuffle<f64>(frontAB, frontCD, 1, 3));
  v128.store(address + 2 * step, v128.shuffle<f64>(backAB, backCD, 0, 2));
  v128.store(address + 3 * step, v128.shuffle<f64>(backAB, backCD, 1, 3));
}

/** The bytes of each lane. */
const A: u32 = 0x03020100;
const B: u32 = 0x07060504;
const C: u32 = 0x0b0a0908;
const D: u32 = 0x0f0e0d0c;

/** For each 4-bit mask, the swizzle that moves the chosen lanes to the front. */
// biome-ignore format: four masks a line
const PACKING_SWIZZLES: usize = memory.data<u32>([
  0, 0, 0, 0,   A, 0, 0, 0,   B, 0, 0, 0,   A, B, 0, 0,
  C, 0, 0, 0,   A, C, 0, 0,   B, C, 0, 0,   A, B, C, 0,
  D, 0, 0, 0,   A, D, 0, 0,   B, D, 0, 0,   A, B, D, 0,
  C, D, 0, 0,   A, C, D, 0,   B, C, D, 0,   A, B, C, D,
], 16);

/** Writes the lanes chosen by a bit mask side by side, and rubbish up to the fourth place. @inline */
export function storeChosen(address: usize, value: v128, mask: i32): void {
  v128.store(address, v128.swizzle(value, v128.load(<usize>(mask << 4), PACKING_SWIZZLES)));
}
