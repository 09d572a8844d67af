// The pairs between the focus and its surroundings (systems/focus.ts), whose far force counts as near.
import { integer, real, setInteger, square } from "./columns";
import { GRAVITY, status } from "./controls";
import { bodyMass, farX, farY, farZ, focusList } from "./layout";
import { bodyAt, bodyCount } from "./levels";
import { sumOf } from "./points";
import { aroundWeight, farFactor, focusShare, focusWeight } from "./split";

/** Lists the top level's bodies that are in the focus, and after them the others that are around it. */
export function listFocus(): void {
  const count = bodyCount(0);
  let listed = 0;
  for (let index = 0; index < count; index++) {
    if (focusWeight(bodyAt(index)) > 0) setInteger(focusList, listed++, bodyAt(index));
  }
  status().focusCount = listed;
  for (let index = 0; index < count; index++) {
    const body = bodyAt(index);
    if (focusWeight(body) === 0 && aroundWeight(body) > 0) setInteger(focusList, listed++, body);
  }
  status().aroundCount = listed;
}

/** Copies a neighbour list and adds the focus pairs, each once. Returns the new number of pairs. */
export function addFocusPairs(from: usize, count: i32, to: usize): i32 {
  let end = to;
  for (let at = from; at < from + ((<usize>count) << 3); at += 8) {
    const first = load<i32>(at);
    const second = load<i32>(at, 4);
    const firstReaches = <u32>(focusWeight(first) > 0) & <u32>(aroundWeight(second) > 0);
    const secondReaches = <u32>(focusWeight(second) > 0) & <u32>(aroundWeight(first) > 0);
    store<u64>(end, load<u64>(at));
    end += 8 - 8 * (firstReaches | secondReaches);
  }
  // With the focus innermost, successive pairs add to different sums, and need not wait for one another.
  for (let outer = 1; outer < status().aroundCount; outer++) {
    for (let inner = min(outer, status().focusCount) - 1; inner >= 0; inner--, end += 8) {
      store<i32>(end, integer(focusList, inner));
      store<i32>(end, integer(focusList, outer), 4);
    }
  }
  return <i32>((end - to) >> 3);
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
  for (let outer = 1; outer < status().aroundCount; outer++) {
    const second = integer(focusList, outer);
    const secondSum = sumOf(second);
    for (let inner = min(outer, status().focusCount) - 1; inner >= 0; inner--) {
      const first = integer(focusList, inner);
      const firstSum = sumOf(first);
      const dx = real(x, second) - real(x, first);
      const dy = real(y, second) - real(y, first);
      const dz = real(z, second) - real(z, first);
      const factor = GRAVITY * farFactor(square(dx, dy, dz)) * focusShare(first, second);
      const toward = factor * real(bodyMass, second);
      const back = factor * real(bodyMass, first);
      firstSum.x -= toward * dx;
      firstSum.y -= toward * dy;
      firstSum.z -= toward * dz;
      secondSum.x += back * dx;
      secondSum.y += back * dy;
      secondSum.z += back * dz;
    }
  }
}
