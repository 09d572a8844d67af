// The secular motion of a bound orbit in a tide T. With j the angular momentum over Λ = √(μa) and e the
// eccentricity vector, the averaged potential is -(a²/4) [(1 - e²) tr T - j·Tj + 5 e·Te], and the unit
// vectors u± = j ± e obey
//
//     du±/dt = (a²/2Λ) [T (j ∓ 5e) ± (tr T) e] × u±
//
// u₊ runs in the low lane and u₋ in the high one. The implicit midpoint rule keeps every quadratic
// invariant, so Kozai cycles neither grow nor fade however many there are.
import { add, both, cross, div, dot, high, low, minus, mul, norm2, plus, sub, swapped } from "./lanes";
import { Impulse, squared } from "./records";
import { turnState } from "./scratch";

/** A bound on the angle of one sub-step, in radians; the true angle is a few times smaller. */
const LARGEST_ANGLE: f64 = 0.3;
const MAXIMUM_ITERATIONS: i32 = 30;
/** The iteration's error is held to this, times the angle squared, or to round-off if that is larger. */
const ITERATION_TOLERANCE: f64 = 1e-9;
const ROUND_OFF: f64 = 1e-15;

@unmanaged
export class Turn {
  /** In: u±. */
  ux: v128;
  uy: v128;
  uz: v128;
  /** Out: the quaternions, not normalised, that carry u± to their new directions. */
  qx: v128;
  qy: v128;
  qz: v128;
  qw: v128;
  /** In and out: the angular momentum of the perturber's orbit, in the unit of j; zero for a fixed tide. */
  outerX: f64;
  outerY: f64;
  outerZ: f64;
}

export const turn: Turn = changetype<Turn>(turnState);

// The tide of one sub-step, times a²/2Λ.
let xx: f64 = 0;
let yy: f64 = 0;
let zz: f64 = 0;
let xy: f64 = 0;
let xz: f64 = 0;
let yz: f64 = 0;
// The normal of the perturber's orbit for which that tide holds.
let normalX: f64 = 0;
let normalY: f64 = 0;
let normalZ: f64 = 0;
// The vector that `applyTensor` and `tilt` work on.
let wx: v128 = f64x2(0, 0);
let wy: v128 = f64x2(0, 0);
let wz: v128 = f64x2(0, 0);

/** @inline */
function applyTensor(): void {
  const x = dot(both(xx), both(xy), both(xz), wx, wy, wz);
  const y = dot(both(xy), both(yy), both(yz), wx, wy, wz);
  wz = dot(both(xz), both(yz), both(zz), wx, wy, wz);
  wx = x;
  wy = y;
}

/** Reflects w in the plane normal to b, where `scale` is 2/b². @inline */
function reflect(bx: v128, by: v128, bz: v128, scale: v128): void {
  const along = mul(scale, dot(bx, by, bz, wx, wy, wz));
  wx = minus(wx, along, bx);
  wy = minus(wy, along, by);
  wz = minus(wz, along, bz);
}

/**
 * Applies the tide of a perturber whose orbit has tilted to the angular momentum (x, y, z). The tide is
 * symmetric about its plane, so one reflection does the work of the rotation between the two planes.
 * @inline */
function applyTiltedTensor(x: f64, y: f64, z: f64): void {
  const length = Math.sqrt(squared(x, y, z));
  const bx = both(x + length * normalX);
  const by = both(y + length * normalY);
  const bz = both(z + length * normalZ);
  const scale = div(both(2), norm2(bx, by, bz));
  reflect(bx, by, bz, scale);
  applyTensor();
  reflect(bx, by, bz, scale);
}

/** Adds to the quaternions the least rotation that moves u by d. @inline */
function accumulate(dx: v128, dy: v128, dz: v128): void {
  const scale = div(both(1), add(both(2), dot(turn.ux, turn.uy, turn.uz, dx, dy, dz)));
  const gx = mul(scale, cross(turn.uy, dz, turn.uz, dy));
  const gy = mul(scale, cross(turn.uz, dx, turn.ux, dz));
  const gz = mul(scale, cross(turn.ux, dy, turn.uy, dx));
  const x = add(plus(turn.qx, turn.qw, gx), cross(gy, turn.qz, gz, turn.qy));
  const y = add(plus(turn.qy, turn.qw, gy), cross(gz, turn.qx, gx, turn.qz));
  const z = add(plus(turn.qz, turn.qw, gz), cross(gx, turn.qy, gy, turn.qx));
  const w = sub(turn.qw, dot(gx, gy, gz, turn.qx, turn.qy, turn.qz));
  // One Newton step towards unit length, which keeps a long product in range.
  const shrink = minus(both(1.5), both(0.5), plus(norm2(x, y, z), w, w));
  turn.qx = mul(shrink, x);
  turn.qy = mul(shrink, y);
  turn.qz = mul(shrink, z);
  turn.qw = mul(shrink, w);
  turn.ux = add(turn.ux, dx);
  turn.uy = add(turn.uy, dy);
  turn.uz = add(turn.uz, dz);
}

/** The change of j that goes with a change of u±. @inline */
function meanOf(change: v128): f64 {
  return 0.5 * (low(change) + high(change));
}

function takeSteps(steps: i32, angle: f64, recoils: bool): void {
  const half = both(0.5);
  const halfTrace = both(0.5 * (xx + yy + zz));
  const tolerance = ITERATION_TOLERANCE * angle * angle + ROUND_OFF;
  let dx = both(0);
  let dy = both(0);
  let dz = both(0);
  for (let step = 0; step < steps; step++) {
    for (let iteration = 0; iteration < MAXIMUM_ITERATIONS; iteration++) {
      const mx = plus(turn.ux, half, dx);
      const my = plus(turn.uy, half, dy);
      const mz = plus(turn.uz, half, dz);
      // j ∓ 5e = 3u∓ - 2u±, and ±e × u± = -u∓ × u± / 2.
      wx = cross(both(3), swapped(mx), both(2), mx);
      wy = cross(both(3), swapped(my), both(2), my);
      wz = cross(both(3), swapped(mz), both(2), mz);
      if (recoils)
        applyTiltedTensor(
          turn.outerX - 0.5 * meanOf(dx),
          turn.outerY - 0.5 * meanOf(dy),
          turn.outerZ - 0.5 * meanOf(dz),
        );
      else applyTensor();
      const spinX = minus(wx, halfTrace, swapped(mx));
      const spinY = minus(wy, halfTrace, swapped(my));
      const spinZ = minus(wz, halfTrace, swapped(mz));
      const nextX = cross(spinY, mz, spinZ, my);
      const nextY = cross(spinZ, mx, spinX, mz);
      const nextZ = cross(spinX, my, spinY, mx);
      const moved = meanOf(norm2(sub(nextX, dx), sub(nextY, dy), sub(nextZ, dz)));
      dx = nextX;
      dy = nextY;
      dz = nextZ;
      if (moved * angle * angle < tolerance * tolerance) break;
    }
    accumulate(dx, dy, dz);
    turn.outerX -= meanOf(dx);
    turn.outerY -= meanOf(dy);
    turn.outerZ -= meanOf(dz);
  }
}

/**
 * Turns u± by an impulse, where `response` is a²/2Λ. An impulse that would need more than `maximumSteps`
 * sub-steps is weakened to fit: the cycles keep their shape and run slower.
 */
export function precess(impulse: Impulse, response: f64, maximumSteps: f64): void {
  const outer = Math.sqrt(squared(turn.outerX, turn.outerY, turn.outerZ));
  const recoils = outer > 0;
  const size = Math.sqrt(
    squared(impulse.xx, impulse.yy, impulse.zz) + 2 * squared(impulse.xy, impulse.xz, impulse.yz),
  );
  let angle = 4 * response * size;
  if (recoils) {
    angle *= 1 + 0.5 / outer;
    normalX = turn.outerX / outer;
    normalY = turn.outerY / outer;
    normalZ = turn.outerZ / outer;
  }
  const needed = Math.max(1, Math.ceil(angle / LARGEST_ANGLE));
  const scale = response / needed;
  xx = scale * impulse.xx;
  yy = scale * impulse.yy;
  zz = scale * impulse.zz;
  xy = scale * impulse.xy;
  xz = scale * impulse.xz;
  yz = scale * impulse.yz;
  turn.qx = both(0);
  turn.qy = both(0);
  turn.qz = both(0);
  turn.qw = both(1);
  takeSteps(<i32>Math.min(needed, maximumSteps), angle / needed, recoils);
}
