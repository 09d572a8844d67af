// The bodies of all open levels lie in one array, deepest first, and so do the listed pairs. Going down a level
// is a partition of the front of each.
import { integer, real, setInteger } from "./columns";
import { status } from "./controls";
import {
  levelBodyEnd,
  levelGrouped,
  levelOrder,
  levelPairEnd,
  levelStep,
  stepGroup,
  stepRate,
} from "./layout";

export const OPENING: i32 = 0;
export const GRADIENT: i32 = 1;
export const CLOSING: i32 = 2;

/** @inline */
export function bodyAt(index: i32): i32 {
  return integer(levelOrder, index);
}

/** @inline */
export function bodyCount(depth: i32): i32 {
  return integer(levelBodyEnd, depth);
}

/** A loop over a level's bodies is cut into tasks of this many, as in compute/core.ts. */
const BODIES_PER_TASK: i32 = 1024;

/** @inline */
export function taskStart(task: i32): i32 {
  return task * BODIES_PER_TASK;
}

/** @inline */
export function taskEnd(task: i32, depth: i32): i32 {
  return min(bodyCount(depth), taskStart(task + 1));
}

/** @inline */
export function stepAt(depth: i32): f64 {
  return real(levelStep, depth);
}

/** The share of a step that a kick lasts (Chin 1997; Rantala et al. 2023, section 2.1). @inline */
export function kickLength(depth: i32, kick: i32): f64 {
  return stepAt(depth) * (kick === GRADIENT ? 2.0 / 3.0 : 1.0 / 6.0);
}

/** A pair is two entities. A level's are [fast-fast | kicked here | inside one group]. @inline */
export function pairAt(index: i32): usize {
  return <usize>status().pairs + ((<usize>index) << 3);
}

/** Set in a pair's second entity if none of its force is far. Scaling the entity to an address drops it. */
export const UNSPLIT: i32 = 1 << 31;

/** @inline */
export function firstOf(pair: usize): i32 {
  return load<i32>(pair);
}

/** @inline */
export function secondOf(pair: usize): i32 {
  return load<i32>(pair, 4) & ~UNSPLIT;
}

/** @inline */
export function pairCount(depth: i32): i32 {
  return integer(levelPairEnd, 2 * depth);
}

/** @inline */
export function kickedPairEnd(depth: i32): i32 {
  return integer(levelPairEnd, 2 * depth + 1);
}

/** @inline */
export function inOneGroup(first: i32, second: i32): bool {
  const group = integer(stepGroup, first);
  return group !== 0 && group === integer(stepGroup, second);
}

/** Whether any of the level's slow bodies is in a group. @inline */
export function hasSlowGroups(depth: i32): bool {
  return integer(levelGrouped, depth) !== 0;
}

/** Moves to the front the bodies whose steps are shorter than the level's, and the pairs among them. */
export function partition(depth: i32): void {
  const limit = 1 / stepAt(depth);
  const count = bodyCount(depth);
  let fast = 0;
  let grouped = 0;
  for (let index = 0; index < count; index++) {
    const body = bodyAt(index);
    const isFast = <i32>(real(stepRate, body) > limit);
    setInteger(levelOrder, index, bodyAt(fast));
    setInteger(levelOrder, fast, body);
    fast += isFast;
    grouped |= integer(stepGroup, body) & (isFast - 1);
  }
  setInteger(levelBodyEnd, depth + 1, fast);
  setInteger(levelGrouped, depth, grouped);
  const pairs = pairCount(depth);
  const fastPairs = fast === count ? pairs : fast === 0 ? 0 : partitionFastPairs(pairs, limit);
  setInteger(levelPairEnd, 2 * depth + 2, fastPairs);
  setInteger(levelPairEnd, 2 * depth + 1, grouped === 0 ? pairs : partitionGroupPairs(fastPairs, pairs));
}

/** Swaps whether or not it needs to: the test is too unpredictable for a branch. */
function partitionFastPairs(count: i32, limit: f64): i32 {
  const rates = stepRate;
  const start = pairAt(0);
  const end = pairAt(count);
  let front = start;
  for (let at = start; at < end; at += 8) {
    const pair = load<u64>(at);
    const fast = <usize>(real(rates, <i32>pair) > limit) & <usize>(real(rates, <i32>(pair >> 32)) > limit);
    store<u64>(at, load<u64>(front));
    store<u64>(front, pair);
    front += fast << 3;
  }
  return <i32>((front - start) >> 3);
}

function partitionGroupPairs(from: i32, to: i32): i32 {
  let back = to;
  for (let index = to - 1; index >= from; index--) {
    const at = pairAt(index);
    if (!inOneGroup(firstOf(at), secondOf(at))) continue;
    const pair = load<u64>(at);
    back--;
    store<u64>(at, load<u64>(pairAt(back)));
    store<u64>(pairAt(back), pair);
  }
  return back;
}
