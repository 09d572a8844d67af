// Scalar visits to the few pairs of a level that need more than the point-mass kernels give them.
import { flags, integer, setInteger } from "./columns";
import { status } from "./controls";
import { shortList } from "./layout";
import { bodyAt, bodyCount, inOneGroup, kickedPairEnd, pairAt, pairCount } from "./levels";

export type Visit = (first: i32, second: i32) => void;

/** The level's pairs in which both bodies have the flag. */
export function visitPairsWithBoth(depth: i32, flag: u32, visit: Visit): void {
  if (status().pairs !== 0) {
    for (let at = pairAt(0), end = pairAt(pairCount(depth)); at < end; at += 8) {
      const first = load<i32>(at);
      const second = load<i32>(at, 4);
      if (flags(first) & flags(second) & flag) visit(first, second);
    }
    return;
  }
  let found = 0;
  for (let index = 0, count = bodyCount(depth); index < count; index++) {
    const body = bodyAt(index);
    if (!(flags(body) & flag)) continue;
    for (let earlier = 0; earlier < found; earlier++) visit(integer(shortList, earlier), body);
    setInteger(shortList, found++, body);
  }
}

/** The level's pairs, outside groups, in which either body has one of the flags. With none, every such pair. */
export function visitPairsWithEither(depth: i32, flag: u32, visit: Visit): void {
  if (status().pairs !== 0) visitListed(0, pairCount(depth), flag, visit);
  else visitAll(0, bodyCount(depth), flag, visit);
}

/** The same, among the pairs that the level kicks. */
export function visitKickedPairs(depth: i32, flag: u32, visit: Visit): void {
  if (status().pairs !== 0) visitListed(pairCount(depth + 1), kickedPairEnd(depth), flag, visit);
  else visitAll(bodyCount(depth + 1), bodyCount(depth), flag, visit);
}

function visitListed(from: i32, to: i32, flag: u32, visit: Visit): void {
  for (let at = pairAt(from), end = pairAt(to); at < end; at += 8) {
    const first = load<i32>(at);
    const second = load<i32>(at, 4);
    if (flag !== 0 && !((flags(first) | flags(second)) & flag)) continue;
    if (!inOneGroup(first, second)) visit(first, second);
  }
}

/** Pairs of a body from `from` to `to` with any body before it. */
function visitAll(from: i32, to: i32, flag: u32, visit: Visit): void {
  let found = 0;
  for (let index = 0; index < to; index++) {
    const body = bodyAt(index);
    const flagged = flag === 0 || (flags(body) & flag) !== 0;
    const partners = index < from ? 0 : flagged ? index : found;
    for (let earlier = 0; earlier < partners; earlier++) {
      const partner = flagged ? bodyAt(earlier) : integer(shortList, earlier);
      if (!inOneGroup(partner, body)) visit(partner, body);
    }
    if (flagged) setInteger(shortList, found++, body);
  }
}
