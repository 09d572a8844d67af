// Point-mass kernels over all the pairs of a level, on contiguous copies of its bodies. Each pair is met once,
// in the row of its later body. A task takes every so-manyth row, and has its own lane of sums.
import { integer, real, setReal } from "./columns";
import { controls, status } from "./controls";
import { denseColumns, stepGroup } from "./layout";
import { bodyAt, bodyCount } from "./levels";
import { dotLanes, nearMask, pairRate, sensitiveMask } from "./pair-rate";
import { laneOf, pointOf, sumOf } from "./points";
import { rateConstants } from "./timestep";

// Two bodies make a block: a vector for each of x, y, z, G m, label, vx, vy, vz and span.
const BLOCK_BYTES: usize = 144;
const PULL: usize = 48;
const LABEL: usize = 64;
const VELOCITY: usize = 80;
const SPAN: usize = 128;
const SUM_BLOCK_BYTES: usize = 48;

/** @inline */
function slotOf(index: i32): usize {
  return denseColumns + <usize>(index >> 1) * BLOCK_BYTES + <usize>(index & 1) * 8;
}

/** Lanes start after the first lane of entity sums, which receives their total. @inline */
function laneSlot(lane: i32, count: i32, index: i32): usize {
  const block = lane * ((count >> 1) + 2) + (index >> 1);
  return laneOf(1) + <usize>block * SUM_BLOCK_BYTES + <usize>(index & 1) * 8;
}

/** Pairs with one label do not interact: a body with itself, and the bodies of a group. */
export function packAllPairs(depth: i32): void {
  for (let index = 0, count = bodyCount(depth); index < count; index++) {
    const body = bodyAt(index);
    const point = pointOf(body);
    const group = integer(stepGroup, body);
    const slot = slotOf(index);
    store<f64>(slot, point.x);
    store<f64>(slot, point.y, 16);
    store<f64>(slot, point.z, 32);
    store<f64>(slot, point.pull, PULL);
    store<f64>(slot, <f64>(group !== 0 ? group : -body), LABEL);
    store<f64>(slot, point.vx, VELOCITY);
    store<f64>(slot, point.vy, VELOCITY + 16);
    store<f64>(slot, point.vz, VELOCITY + 32);
    store<f64>(slot, point.reach, SPAN);
  }
}

/** @inline */
function clearLane(lane: i32, count: i32): void {
  for (let at = laneSlot(lane, count, 0), end = laneSlot(lane + 1, count, 0); at < end; at += 16) {
    v128.store(at, f64x2.splat(0));
  }
}

/** @inline */
function laneTotal(value: v128): f64 {
  return f64x2.extract_lane(value, 0) + f64x2.extract_lane(value, 1);
}

/** @inline */
function laneGreatest(value: v128): f64 {
  return max(f64x2.extract_lane(value, 0), f64x2.extract_lane(value, 1));
}

/** Newton's force, or Plummer's, for every pair that has a slow body in it. */
export function accelerateAllPairs(lane: i32, depth: i32): void {
  const count = bodyCount(depth);
  const softening2 = f64x2.splat(controls().softening * controls().softening);
  const one = f64x2.splat(1);
  clearLane(lane, count);
  for (let index = bodyCount(depth + 1) + lane; index < count; index += status().lanes) {
    const own = slotOf(index);
    const ownX = v128.load64_splat(own);
    const ownY = v128.load64_splat(own, 16);
    const ownZ = v128.load64_splat(own, 32);
    const ownPull = v128.load64_splat(own, PULL);
    const ownLabel = v128.load64_splat(own, LABEL);
    let ax = f64x2.splat(0);
    let ay = ax;
    let az = ax;
    let sum = laneSlot(lane, count, 0);
    for (let block = denseColumns; block < own; block += BLOCK_BYTES, sum += SUM_BLOCK_BYTES) {
      const x = f64x2.sub(v128.load(block), ownX);
      const y = f64x2.sub(v128.load(block, 16), ownY);
      const z = f64x2.sub(v128.load(block, 32), ownZ);
      const distance2 = f64x2.add(dotLanes(x, y, z, x, y, z), softening2);
      const newton = f64x2.div(one, f64x2.mul(distance2, f64x2.sqrt(distance2)));
      const factor = v128.and(newton, f64x2.ne(v128.load(block, LABEL), ownLabel));
      const toward = f64x2.mul(factor, v128.load(block, PULL));
      const back = f64x2.mul(factor, ownPull);
      ax = f64x2.add(ax, f64x2.mul(x, toward));
      ay = f64x2.add(ay, f64x2.mul(y, toward));
      az = f64x2.add(az, f64x2.mul(z, toward));
      v128.store(sum, f64x2.sub(v128.load(sum), f64x2.mul(x, back)));
      v128.store(sum, f64x2.sub(v128.load(sum, 16), f64x2.mul(y, back)), 16);
      v128.store(sum, f64x2.sub(v128.load(sum, 32), f64x2.mul(z, back)), 32);
    }
    const ownSum = laneSlot(lane, count, index);
    setReal(ownSum, 0, real(ownSum, 0) + laneTotal(ax));
    setReal(ownSum, 2, real(ownSum, 2) + laneTotal(ay));
    setReal(ownSum, 4, real(ownSum, 4) + laneTotal(az));
  }
}

/** Raises each body's rate to that of its pairs. Close pairs only leave a mark, for the neighbour graph. */
export function rateAllPairs(lane: i32, depth: i32): void {
  const count = bodyCount(depth);
  const given = rateConstants();
  const one = f64x2.splat(1);
  clearLane(lane, count);
  for (let index = lane; index < count; index += status().lanes) {
    const own = slotOf(index);
    let ownRate = f64x2.splat(0);
    let ownMark = ownRate;
    let sum = laneSlot(lane, count, 0);
    for (let block = denseColumns; block < own; block += BLOCK_BYTES, sum += SUM_BLOCK_BYTES) {
      const x = f64x2.sub(v128.load(block), v128.load64_splat(own));
      const y = f64x2.sub(v128.load(block, 16), v128.load64_splat(own, 16));
      const z = f64x2.sub(v128.load(block, 32), v128.load64_splat(own, 32));
      const vx = f64x2.sub(v128.load(block, VELOCITY), v128.load64_splat(own, VELOCITY));
      const vy = f64x2.sub(v128.load(block, VELOCITY + 16), v128.load64_splat(own, VELOCITY + 16));
      const vz = f64x2.sub(v128.load(block, VELOCITY + 32), v128.load64_splat(own, VELOCITY + 32));
      const ownPull = v128.load64_splat(own, PULL);
      const pull = v128.load(block, PULL);
      const distance2 = f64x2.add(dotLanes(x, y, z, x, y, z), given.softening2);
      const overDistance = f64x2.div(one, f64x2.sqrt(distance2));
      const speed2 = dotLanes(vx, vy, vz, vx, vy, vz);
      const radial = dotLanes(x, y, z, vx, vy, vz);
      const rate = pairRate(overDistance, speed2, radial, f64x2.add(ownPull, pull), given);
      const span = f64x2.add(v128.load(block, SPAN), v128.load64_splat(own, SPAN));
      const close = v128.or(
        nearMask(distance2, speed2, radial, f64x2.add(ownPull, pull), span, given),
        sensitiveMask(f64x2.mul(f64x2.mul(ownPull, pull), overDistance), rate, given),
      );
      const other = f64x2.ne(v128.load(block, LABEL), v128.load64_splat(own, LABEL));
      const openRate = v128.and(v128.andnot(rate, close), other);
      const mark = v128.and(v128.and(one, close), other);
      ownRate = f64x2.pmax(ownRate, openRate);
      ownMark = f64x2.pmax(ownMark, mark);
      v128.store(sum, f64x2.pmax(v128.load(sum), openRate));
      v128.store(sum, f64x2.pmax(v128.load(sum, 16), mark), 16);
    }
    const ownSum = laneSlot(lane, count, index);
    setReal(ownSum, 0, max(real(ownSum, 0), laneGreatest(ownRate)));
    setReal(ownSum, 2, max(real(ownSum, 2), laneGreatest(ownMark)));
  }
}

/** Folds the lanes into the bodies' sums: by the greatest if they hold rates, and else by the sum. */
export function mergeAllPairLanes(depth: i32, rates: bool): void {
  const count = bodyCount(depth);
  for (let lane = 0, lanes = status().lanes; lane < lanes; lane++) {
    for (let index = 0; index < count; index++) {
      const total = sumOf(bodyAt(index));
      const part = laneSlot(lane, count, index);
      total.x = rates ? max(total.x, real(part, 0)) : total.x + real(part, 0);
      total.y += real(part, 2);
      total.z += real(part, 4);
    }
  }
}
