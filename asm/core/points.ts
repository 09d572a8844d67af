// The pair kernels read a body from one cache line, copied from its columns, and add into sums of their own.
import { rows, stepPoint, sums } from "./layout";

@unmanaged
export class Point {
  x: f64;
  y: f64;
  z: f64;
  /** G times the mass. */
  pull: f64;
  vx: f64;
  vy: f64;
  vz: f64;
  /**
   * For the rate kernels, half the distance within which a partner is close. For a scan, a partner is in reach if
   * this times its G m exceeds its distance cubed.
   */
  reach: f64;
}

/** An acceleration, or while planning a step rate (x) and whether a partner is close (y). */
@unmanaged
export class Sum {
  x: f64;
  y: f64;
  z: f64;
}

export const SUM_BYTES: u32 = 32;

/** @inline */
export function pointOf(body: i32): Point {
  return changetype<Point>(stepPoint + ((<usize>body) << 6));
}

/** Each task has its own lane of sums. Lanes are added up in order, so threads cannot change a bit. @inline */
export function laneOf(lane: i32): usize {
  return sums + <usize>lane * <usize>rows * SUM_BYTES;
}

/** @inline */
export function sumOf(body: i32): Sum {
  return changetype<Sum>(sums + <usize>body * SUM_BYTES);
}

/** @inline */
export function clearSum(sum: usize): void {
  v128.store(sum, f64x2.splat(0));
  v128.store(sum, f64x2.splat(0), 16);
}
