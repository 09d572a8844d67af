// Point-mass kernels over a list of pairs, two pairs at a time. A task takes one lane's share of the list.

import { integer, square } from "./columns";
import { status } from "./controls";
import { stepNextInGroup, stepPoint } from "./layout";
import {
  bodyAt,
  bodyCount,
  firstOf,
  hasSlowGroups,
  kickedPairEnd,
  pairAt,
  pairCount,
  secondOf,
  taskEnd,
  taskStart,
  UNSPLIT,
} from "./levels";
import { dotLanes, nearMask, pairRate, sensitiveMask } from "./pair-rate";
import { clearSum, laneOf, pointOf, SUM_BYTES, sumOf } from "./points";
import { farFactor, splitConstants } from "./split";
import { rateConstants } from "./timestep";

/** @inline */
function lows(first: v128, second: v128): v128 {
  return v128.shuffle<f64>(first, second, 0, 2);
}

/** @inline */
function highs(first: v128, second: v128): v128 {
  return v128.shuffle<f64>(first, second, 1, 3);
}

/** @inline */
function shareStart(from: i32, to: i32, lane: i32): usize {
  const lanes = status().lanes;
  return pairAt(lane === 0 ? from : lane === lanes ? to : from + <i32>((<i64>(to - from) * lane) / lanes));
}

/** Raises a sum's first number to the first lane. @inline */
function raise(sum: usize, value: v128): void {
  v128.store64_lane(sum, f64x2.pmax(v128.load64_zero(sum), value), 0);
}

/** Raises each body's rate to that of its pairs. Close pairs only leave a mark, for the neighbour graph. */
export function rateListedPairs(lane: i32, depth: i32): void {
  const sums = laneOf(lane);
  const points = stepPoint;
  const given = rateConstants();
  const list = pairAt(0);
  const marks = <usize>status().marks;
  const end = shareStart(0, pairCount(depth), lane + 1);
  for (let at = shareStart(0, pairCount(depth), lane); at < end; at += 16) {
    // An odd last pair fills both lanes.
    const next = at + 8 < end ? at + 8 : at;
    const a = load<u32>(at);
    const b = load<u32>(at, 4);
    const c = load<u32>(next);
    const d = load<u32>(next, 4);
    const pa = points + (a << 6);
    const pb = points + (b << 6);
    const pc = points + (c << 6);
    const pd = points + (d << 6);
    const xy0 = f64x2.sub(v128.load(pb), v128.load(pa));
    const xy1 = f64x2.sub(v128.load(pd), v128.load(pc));
    const x = lows(xy0, xy1);
    const y = highs(xy0, xy1);
    const z = f64x2.sub(
      lows(v128.load(pb, 16), v128.load(pd, 16)),
      lows(v128.load(pa, 16), v128.load(pc, 16)),
    );
    const firstPull = highs(v128.load(pa, 16), v128.load(pc, 16));
    const secondPull = highs(v128.load(pb, 16), v128.load(pd, 16));
    const vxy0 = f64x2.sub(v128.load(pb, 32), v128.load(pa, 32));
    const vxy1 = f64x2.sub(v128.load(pd, 32), v128.load(pc, 32));
    const vx = lows(vxy0, vxy1);
    const vy = highs(vxy0, vxy1);
    const vz = f64x2.sub(
      lows(v128.load(pb, 48), v128.load(pd, 48)),
      lows(v128.load(pa, 48), v128.load(pc, 48)),
    );
    const span = f64x2.add(
      highs(v128.load(pb, 48), v128.load(pd, 48)),
      highs(v128.load(pa, 48), v128.load(pc, 48)),
    );

    const distance2 = dotLanes(x, y, z, x, y, z);
    const overDistance = f64x2.div(f64x2.splat(1), f64x2.sqrt(distance2));
    const speed2 = dotLanes(vx, vy, vz, vx, vy, vz);
    const radial = dotLanes(x, y, z, vx, vy, vz);
    const pull = f64x2.add(firstPull, secondPull);
    const rate = pairRate(overDistance, speed2, radial, pull, given);
    const close = v128.or(
      nearMask(distance2, speed2, radial, pull, span, given),
      sensitiveMask(f64x2.mul(f64x2.mul(firstPull, secondPull), overDistance), rate, given),
    );
    v128.store8_lane(marks + ((at - list) >> 3), close, 0);
    v128.store8_lane(marks + ((next - list) >> 3), close, 8);
    const lowRate = v128.andnot(rate, close);
    const highRate = highs(lowRate, lowRate);
    raise(sums + a * SUM_BYTES, lowRate);
    raise(sums + b * SUM_BYTES, lowRate);
    raise(sums + c * SUM_BYTES, highRate);
    raise(sums + d * SUM_BYTES, highRate);
  }
}

/** Adds `factor` times the separation (x, y) and (z, anything) to a sum. @inline */
function addScaled(sum: usize, xy: v128, z: v128, factor: v128): void {
  v128.store(sum, f64x2.add(v128.load(sum), f64x2.mul(xy, factor)));
  v128.store(sum, f64x2.add(v128.load(sum, 16), f64x2.mul(z, factor)), 16);
}

/** The near force of the pairs that a level kicks: Newton's, less the far part unless the pair is marked as unsplit. */
export function accelerateListedPairs(lane: i32, depth: i32): void {
  const sums = laneOf(lane);
  const points = stepPoint;
  const split = splitConstants();
  const one = split.one;
  const curvature = split.curvature;
  const vertex = split.vertex;
  const floor = split.floor;
  const end = shareStart(pairCount(depth + 1), kickedPairEnd(depth), lane + 1);
  for (let at = shareStart(pairCount(depth + 1), kickedPairEnd(depth), lane); at < end; at += 16) {
    const next = at + 8 < end ? at + 8 : at;
    const a = load<u32>(at);
    const b = load<u32>(at, 4);
    const c = load<u32>(next);
    const d = load<u32>(next, 4);
    const pa = points + (a << 6);
    const pb = points + (b << 6);
    const pc = points + (c << 6);
    const pd = points + (d << 6);
    const xy0 = f64x2.sub(v128.load(pb), v128.load(pa));
    const xy1 = f64x2.sub(v128.load(pd), v128.load(pc));
    const z0 = f64x2.sub(v128.load(pb, 16), v128.load(pa, 16));
    const z1 = f64x2.sub(v128.load(pd, 16), v128.load(pc, 16));
    const x = lows(xy0, xy1);
    const y = highs(xy0, xy1);
    const z = lows(z0, z1);
    const distance2 = dotLanes(x, y, z, x, y, z);
    const newton = f64x2.div(one, f64x2.mul(distance2, f64x2.sqrt(distance2)));
    const offset = f64x2.sub(distance2, vertex);
    const pairs = i32x4.shr_s(v128.load(at), 31);
    const unsplit = v128.shuffle<i32>(pairs, pairs, 1, 1, 3, 3);
    const far = v128.andnot(
      f64x2.pmin(newton, f64x2.add(floor, f64x2.mul(curvature, f64x2.mul(offset, offset)))),
      unsplit,
    );
    const near = f64x2.sub(newton, far);
    const towardSecond = f64x2.mul(near, highs(v128.load(pb, 16), v128.load(pd, 16)));
    const towardFirst = f64x2.neg(f64x2.mul(near, highs(v128.load(pa, 16), v128.load(pc, 16))));
    addScaled(sums + a * SUM_BYTES, xy0, z0, lows(towardSecond, towardSecond));
    addScaled(sums + b * SUM_BYTES, xy0, z0, lows(towardFirst, towardFirst));
    if (next === at) break;
    addScaled(sums + c * SUM_BYTES, xy1, z1, highs(towardSecond, towardSecond));
    addScaled(sums + d * SUM_BYTES, xy1, z1, highs(towardFirst, towardFirst));
  }
  if (lane === 0) cancelFarForceInGroups(depth);
}

/** Adds a multiple of a pair's far force to its sums. */
function addFarForce(first: i32, second: i32, sign: f64): void {
  const a = pointOf(first);
  const b = pointOf(second);
  const xy = f64x2.sub(v128.load(changetype<usize>(b)), v128.load(changetype<usize>(a)));
  const far = sign * farFactor(square(b.x - a.x, b.y - a.y, b.z - a.z));
  addScaled(changetype<usize>(sumOf(first)), xy, f64x2.splat(b.z - a.z), f64x2.splat(far * b.pull));
  addScaled(changetype<usize>(sumOf(second)), xy, f64x2.splat(b.z - a.z), f64x2.splat(-far * a.pull));
}

/**
 * A group's solver applies the whole of Newton's force, so what the far kicks apply of it is taken off here. That
 * goes for every pair of the group, listed or not, except the unsplit ones.
 */
function cancelFarForceInGroups(depth: i32): void {
  if (!hasSlowGroups(depth)) return;
  for (let index = bodyCount(depth + 1), count = bodyCount(depth); index < count; index++) {
    const first = bodyAt(index);
    for (
      let second = integer(stepNextInGroup, first);
      second !== 0;
      second = integer(stepNextInGroup, second)
    ) {
      addFarForce(first, second, -1);
    }
  }
  for (let at = pairAt(kickedPairEnd(depth)), end = pairAt(pairCount(depth)); at < end; at += 8) {
    if (load<i32>(at, 4) & UNSPLIT) addFarForce(firstOf(at), secondOf(at), 1);
  }
}

/** Folds the other lanes into the first, by the greatest or by the sum, and leaves them zero. @inline */
function mergeLanes(task: i32, depth: i32, greatest: bool): void {
  for (let lane = 1, lanes = status().lanes; lane < lanes; lane++) {
    for (let index = taskStart(task), end = taskEnd(task, depth); index < end; index++) {
      const total = changetype<usize>(sumOf(bodyAt(index)));
      const part = laneOf(lane) + bodyAt(index) * SUM_BYTES;
      if (greatest) raise(total, v128.load(part));
      else addScaled(total, v128.load(part), v128.load(part, 16), f64x2.splat(1));
      clearSum(part);
    }
  }
}

export function mergeListedRates(task: i32, depth: i32): void {
  mergeLanes(task, depth, true);
}

export function mergeListedForces(task: i32, depth: i32): void {
  mergeLanes(task, depth, false);
}
