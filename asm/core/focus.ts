// The pairs between the focus and the bodies around it (systems/focus.ts), whose far force counts as near.
import { integer, real, setInteger } from "./columns";
import { controls, GRAVITY, status } from "./controls";
import { bodyMass, denseColumns, farX, farY, farZ, focusList } from "./layout";
import { bodyAt, bodyCount } from "./levels";
import { dotLanes } from "./pair-rate";
import { sumOf } from "./points";
import { AROUND, FOCUS, farFactors, isFocusPair, roleOf } from "./split";

/** Two bodies of the focus to a block: a vector each of x, y, z, G m and the three sums. */
const BLOCK_BYTES: u32 = 112;

/** Lists the top level's bodies that are in the focus, and after them those around it. */
export function listFocus(): void {
  let listed = 0;
  for (let role = FOCUS; role >= AROUND; role--) {
    for (let index = 0, count = bodyCount(0); index < count; index++) {
      setInteger(focusList, listed, bodyAt(index));
      listed += <i32>(roleOf(bodyAt(index)) === role);
    }
    if (role === FOCUS) status().focusCount = listed;
  }
  status().aroundCount = listed;
}

/** Copies a neighbour list and adds the focus pairs, each once. Returns the new number of pairs. */
export function addFocusPairs(from: usize, count: i32, to: usize): i32 {
  let end = to;
  for (let at = from; at < from + ((<usize>count) << 3); at += 8) {
    store<u64>(end, load<u64>(at));
    end += 8 - 8 * <u32>isFocusPair(load<i32>(at), load<i32>(at, 4));
  }
  for (let outer = 1; outer < status().aroundCount; outer++) {
    for (let inner = min(outer, status().focusCount) - 1; inner >= 0; inner--, end += 8) {
      store<i32>(end, integer(focusList, inner));
      store<i32>(end, integer(focusList, outer), 4);
    }
  }
  return <i32>((end - to) >> 3);
}

/** @inline */
function slotOf(place: i32): usize {
  return denseColumns + BLOCK_BYTES * (place >> 1) + 8 * (place & 1);
}

/** @inline */
function laneTotal(value: v128): f64 {
  return f64x2.extract_lane(value, 0) + f64x2.extract_lane(value, 1);
}

/** Takes the far force of the packed focus off a body, and with `mutual` the body's off the focus. */
function removeFrom(body: i32, end: usize, x: usize, y: usize, z: usize, mutual: bool): void {
  const overRadius = 1 / controls().splitRadius;
  const overRadius2 = f64x2.splat(overRadius * overRadius);
  const overRadius3 = f64x2.splat(overRadius * overRadius * overRadius);
  const one = f64x2.splat(1);
  const ownX = f64x2.splat(real(x, body));
  const ownY = f64x2.splat(real(y, body));
  const ownZ = f64x2.splat(real(z, body));
  const ownPull = f64x2.splat(mutual ? GRAVITY * real(bodyMass, body) : 0);
  let ax = f64x2.splat(0);
  let ay = ax;
  let az = ax;
  for (let block = denseColumns; block < end; block += BLOCK_BYTES) {
    const dx = f64x2.sub(v128.load(block), ownX);
    const dy = f64x2.sub(v128.load(block, 16), ownY);
    const dz = f64x2.sub(v128.load(block, 32), ownZ);
    const distance2 = dotLanes(dx, dy, dz, dx, dy, dz);
    const newton = f64x2.div(one, f64x2.mul(distance2, f64x2.sqrt(distance2)));
    const factor = farFactors(distance2, newton, overRadius2, overRadius3);
    const toward = f64x2.mul(factor, v128.load(block, 48));
    const back = f64x2.mul(factor, ownPull);
    ax = f64x2.add(ax, f64x2.mul(dx, toward));
    ay = f64x2.add(ay, f64x2.mul(dy, toward));
    az = f64x2.add(az, f64x2.mul(dz, toward));
    v128.store(block, f64x2.add(v128.load(block, 64), f64x2.mul(dx, back)), 64);
    v128.store(block, f64x2.add(v128.load(block, 80), f64x2.mul(dy, back)), 80);
    v128.store(block, f64x2.add(v128.load(block, 96), f64x2.mul(dz, back)), 96);
  }
  const sum = sumOf(body);
  sum.x -= laneTotal(ax);
  sum.y -= laneTotal(ay);
  sum.z -= laneTotal(az);
}

/** Sets the sums to what a far kick applies: the stored far force, less the focus pairs' at the given positions. */
export function removeFocusForce(x: usize, y: usize, z: usize): void {
  for (let index = bodyCount(0) - 1; index >= 0; index--) {
    const body = bodyAt(index);
    const sum = sumOf(body);
    sum.x = real(farX, body);
    sum.y = real(farY, body);
    sum.z = real(farZ, body);
  }
  const count = status().focusCount;
  if (count === 0) return;
  // An odd last place is filled with a massless twin.
  const padded = count + (count & 1);
  for (let place = 0; place < padded; place++) {
    const body = integer(focusList, min(place, count - 1));
    const slot = slotOf(place);
    store<f64>(slot, real(x, body));
    store<f64>(slot, real(y, body), 16);
    store<f64>(slot, real(z, body), 32);
    store<f64>(slot, place < count ? GRAVITY * real(bodyMass, body) : 0, 48);
    for (let offset = 64; offset < 112; offset += 16) store<f64>(slot + offset, 0);
  }
  for (let place = 0; place < status().aroundCount; place++) {
    removeFrom(integer(focusList, place), slotOf(padded), x, y, z, place >= count);
  }
  for (let place = 0; place < count; place++) {
    const sum = sumOf(integer(focusList, place));
    sum.x += load<f64>(slotOf(place), 64);
    sum.y += load<f64>(slotOf(place), 80);
    sum.z += load<f64>(slotOf(place), 96);
  }
}
