// The dual tree walk (Dehnen 2002), seen from one branch. A cell takes the candidates that its parent left
// undecided and accepts each as a distant pole, opens it, or leaves it to its own children.
//
// A visitor is an unmanaged class with the field `expansions` and these methods, which take cell numbers:
//   enter(parent, cell, isFirst)     `isFirst` in just one of the branches that share an ancestor
//   meetPoles(cell, batch)           the address of `BATCH` cell numbers
//   meetLeaf(leaf, other, isApart)   `isApart` if all their pairs are beyond R
//   meetLopsided(cell, other)        a wide leaf and a narrower cell, apart; false to have that one opened
//   leave(cell)                      before its children are entered
import { entryAt, setEntry } from "./bodies";
import { Expansions } from "./expansions";
import { BATCH } from "./locals";
import {
  CLOSE,
  DISTANT,
  judgeRound,
  LOPSIDED,
  lists,
  OPENED,
  openLists,
  ROUND_BYTES,
  TOUCHING,
} from "./opening";
import { NO_CELL } from "./poles";
import { prepareWideRows } from "./rows";
import { LIST_BYTES, listArea, stackArea } from "./scratch";
import { Cell, cellAt, ROOT } from "./tree";

/** Opens the cell of a lopsided pair, whichever side it is on. */
function putOff(expansions: Expansions, candidate: i32): void {
  const ends = lists();
  const child = cellAt(expansions.bodies, candidate).child;
  if (child === 0) {
    store<i32>(ends.deferred, candidate);
    ends.deferred += 4;
  } else {
    store<i32>(ends.opened, child);
    store<i32>(ends.opened, child + 1, 4);
    ends.opened += 8;
  }
}

/** Hands the visitor the leaves and the whole batches of poles found so far. */
function deliver<Visitor>(visitor: Visitor, number: i32): void {
  const ends = lists();
  for (; ends.lopsided > stackArea() + LOPSIDED; ends.lopsided -= 4) {
    const other = load<i32>(ends.lopsided - 4);
    if (!visitor.meetLopsided(number, other)) putOff(visitor.expansions, other);
  }
  while (ends.distant >= stackArea() + DISTANT + 4 * BATCH) {
    ends.distant -= 4 * BATCH;
    visitor.meetPoles(number, ends.distant);
  }
  for (; ends.close > stackArea() + CLOSE; ends.close -= 4)
    visitor.meetLeaf(number, load<i32>(ends.close - 4), true);
  for (; ends.touching > stackArea() + TOUCHING; ends.touching -= 4)
    visitor.meetLeaf(number, load<i32>(ends.touching - 4), false);
}

/** Decides on the candidates between two addresses. Returns the end of those deferred, which follow them. */
function meetCandidates<Visitor>(visitor: Visitor, number: i32, start: usize, stop: usize): usize {
  const ends = lists();
  const bottom = stackArea() + OPENED;
  ends.deferred = stop;
  for (let next = start; next < stop || ends.opened > bottom; ) {
    if (ends.deferred + 2 * ROUND_BYTES > listArea() + LIST_BYTES) {
      visitor.expansions.hasFailed = true;
      ends.deferred = stop;
    }
    // Inherited candidates only fill up a round, so that the stack stays low.
    const taken = min(stop - next, ROUND_BYTES - min(ends.opened - bottom, ROUND_BYTES));
    for (let at: usize = 0; at < taken; at += 16) v128.store(ends.opened + at, v128.load(next + at));
    next += taken;
    ends.opened += taken;
    const bytes = min(ends.opened - bottom, ROUND_BYTES);
    ends.opened -= bytes;
    judgeRound(visitor.expansions, number, ends.opened, bytes);
    deliver(visitor, number);
  }
  if (ends.distant > stackArea() + DISTANT) {
    for (let index = 0; index < BATCH; index++) setEntry(ends.distant, index, NO_CELL);
    ends.distant = stackArea() + DISTANT;
    visitor.meetPoles(number, ends.distant);
  }
  return ends.deferred;
}

function descend<Visitor>(
  visitor: Visitor,
  branch: Cell,
  parent: i32,
  number: i32,
  start: usize,
  stop: usize,
): void {
  const cell = cellAt(visitor.expansions.bodies, number);
  if (cell.end <= branch.first || cell.first >= branch.end) return;
  visitor.enter(parent, number, cell.first >= branch.first);
  const end = meetCandidates(visitor, number, start, stop);
  visitor.leave(number);
  if (cell.child === 0) return;
  for (let child = cell.child; child < cell.child + 2; child++) {
    store<i32>(end, child ^ 1);
    descend(visitor, branch, number, child, stop, end + 4);
  }
}

/** Visits a branch's ancestors, then all its cells. */
export function walkBranch<Visitor>(visitor: Visitor, branch: i32): void {
  const bodies = visitor.expansions.bodies;
  openLists(<f32>bodies.setting);
  prepareWideRows();
  descend(visitor, cellAt(bodies, entryAt(bodies.branches, branch)), NO_CELL, ROOT, listArea(), listArea());
}

export function hasWalkFailed(expansions: Expansions): bool {
  return expansions.hasFailed;
}

/** Two close leaves meet from both sides. The one with more bodies sums their pairs, in longer loops. @inline */
export function ownsPair(leaf: Cell, other: Cell): bool {
  return leaf.end - leaf.first + <i32>(leaf.first < other.first) > other.end - other.first;
}
