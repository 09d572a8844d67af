import { status } from "./controls";
import { stepFlags } from "./layout";

/** @inline */
export function real(column: usize, row: i32): f64 {
  return load<f64>(column + ((<usize>row) << 3));
}

/** @inline */
export function setReal(column: usize, row: i32, value: f64): void {
  store<f64>(column + ((<usize>row) << 3), value);
}

/** @inline */
export function addReal(column: usize, row: i32, value: f64): void {
  setReal(column, row, real(column, row) + value);
}

/** @inline */
export function raiseReal(column: usize, row: i32, value: f64): void {
  if (value > real(column, row)) setReal(column, row, value);
}

/** @inline */
export function integer(column: usize, row: i32): i32 {
  return load<i32>(column + ((<usize>row) << 2));
}

/** @inline */
export function setInteger(column: usize, row: i32, value: i32): void {
  store<i32>(column + ((<usize>row) << 2), value);
}

// Bits of a body's flags.
/** It has more than one star. */
export const COMPOSITE: u32 = 1;
/** It has a partner that the neighbour graph must look at. */
export const CLOSE: u32 = 2;
/** It moves about a partner in a way that a coarsely sampled tide would spoil. */
export const SENSITIVE: u32 = 4;
/** It is to blame for the failure in the status table. */
export const FAILED: u32 = 8;
/** It is one of the bodies of the group that is being rebuilt. */
export const FORMER: u32 = 16;
/** It has a perturber that is too quick or too strong for the orbit average. */
export const DISTURBED: u32 = 32;

/** @inline */
export function flags(body: i32): u32 {
  return load<u8>(stepFlags + <usize>body);
}

/** @inline */
export function setFlags(body: i32, value: u32): void {
  store<u8>(stepFlags + <usize>body, value);
}

export function fail(body: i32, reason: i32): void {
  setFlags(body, flags(body) | FAILED);
  status().failure = reason;
}

/** @inline */
export function dot(ax: f64, ay: f64, az: f64, bx: f64, by: f64, bz: f64): f64 {
  return ax * bx + ay * by + az * bz;
}

/** @inline */
export function square(x: f64, y: f64, z: f64): f64 {
  return x * x + y * y + z * z;
}
