// A body that appears or vanishes in a level's drift does so in all the levels above it as well. Their zones of
// the body and pair arrays follow one another, so one entry moves at each boundary.
import { fail, integer, real, setInteger, setReal } from "./columns";
import { LIST_FULL, status } from "./controls";
import { farPast, farX, farY, farZ, levelBodyEnd, levelOrder, levelPairEnd, stepTopRate } from "./layout";
import { bodyAt, bodyCount, firstOf, pairAt, pairCount, secondOf, UNSPLIT } from "./levels";

/** Adds an entry at the end of zone `zone`; `ends` holds the zones' ends, the last zone's first. */
function insert<T>(entries: usize, ends: usize, zone: i32, entry: T): void {
  let hole = integer(ends, 0);
  for (let later = 0; later < zone; later++) {
    const start = integer(ends, later + 1);
    store<T>(entries + <usize>hole * sizeof<T>(), load<T>(entries + <usize>start * sizeof<T>()));
    setInteger(ends, later, hole + 1);
    hole = start;
  }
  store<T>(entries + <usize>hole * sizeof<T>(), entry);
  setInteger(ends, zone, hole + 1);
}

function remove<T>(entries: usize, ends: usize, zone: i32, index: i32): void {
  let hole = index;
  for (let later = zone; later >= 0; later--) {
    const last = integer(ends, later) - 1;
    store<T>(entries + <usize>hole * sizeof<T>(), load<T>(entries + <usize>last * sizeof<T>()));
    setInteger(ends, later, last);
    hole = last;
  }
}

function insertPair(first: i32, second: i32, zone: i32): void {
  if (pairCount(0) >= status().pairCapacity) fail(first, LIST_FULL);
  else insert<u64>(pairAt(0), levelPairEnd, zone, <u64>first | ((<u64>(<u32>second)) << 32));
}

/** The other body of a listed pair, or 0 if `body` is not in it. @inline */
function partnerIn(pair: usize, body: i32): i32 {
  return firstOf(pair) === body ? secondOf(pair) : secondOf(pair) === body ? firstOf(pair) : 0;
}

/** Gives a new body the pairs and the far force of `model`, a slow body of the same group. */
export function addBodyLike(body: i32, model: i32, depth: i32): void {
  insert<i32>(levelOrder, levelBodyEnd, depth, body);
  memory.copy(farPast + 36 * <u32>body, farPast + 36 * <u32>model, 36);
  setReal(stepTopRate, body, real(stepTopRate, model));
  setReal(farX, body, real(farX, model));
  setReal(farY, body, real(farY, model));
  setReal(farZ, body, real(farZ, model));
  if (status().pairs === 0) return;
  for (let zone = 0; zone <= 2 * depth + 1; zone++) {
    for (
      let index = integer(levelPairEnd, zone + 1), end = integer(levelPairEnd, zone);
      index < end;
      index++
    ) {
      const partner = partnerIn(pairAt(index), model);
      if (partner !== 0) insertPair(body, partner | (load<i32>(pairAt(index), 4) & UNSPLIT), zone);
    }
  }
  // The pieces of one body are as tight a pair as any, so they join the focus if there is one.
  insertPair(body, status().knots > 0 ? model | UNSPLIT : model, 2 * depth);
}

export function removeBody(body: i32, depth: i32): void {
  for (let index = bodyCount(depth + 1); index < bodyCount(depth); index++) {
    if (bodyAt(index) === body) remove<i32>(levelOrder, levelBodyEnd, depth, index);
  }
  if (status().pairs === 0) return;
  for (let zone = 0; zone <= 2 * depth + 1; zone++) {
    for (let index = integer(levelPairEnd, zone) - 1; index >= integer(levelPairEnd, zone + 1); index--) {
      if (partnerIn(pairAt(index), body) !== 0) remove<u64>(pairAt(0), levelPairEnd, zone, index);
    }
  }
}
