// Pairs whose straight paths come within the radius. Each leaf collects the later bodies that pass near its
// box, and tests its own against those.
import { entryAt, QUAD_BYTES, quadAt, RADIUS, setEntry, slotAt } from "./bodies";
import { add, gapBetween, mul, splat, squaredLength, squares, storeChosen, sub } from "./lanes";
import { Search } from "./paths";
import { frameArea, listArea, stackArea, workArea } from "./scratch";
import { Haul, haulOf, openHaul, stageRuns } from "./staging";
import { Cell, cellAt, ROOT } from "./tree";

/** Candidates are tested once there are this many bytes of each of their columns. */
const BATCH_BYTES: usize = 4096;
/** Columns x, y, z, their shifts, and row; with room for the leaf that fills the batch. */
const COLUMN: usize = BATCH_BYTES + 576;
const GROUP_QUADS: i32 = 32;
const MOST_SHORTLISTED: i32 = 80;
/** Sixteen float32 roundings. */
const ROUNDING: f32 = 1e-6;

/** The squared radius, widened by the rounding errors of coordinates as large as a leaf's. */
function squaredReach(leaf: Cell): f32 {
  const farthest = sqrt(squaredLength(f32x4.pmax(f32x4.abs(leaf.low), f32x4.abs(leaf.high))));
  const reach = RADIUS * 1.0001 + ROUNDING * farthest;
  return reach * reach;
}

/** How far the paths of a quad stay from a leaf's box along one axis. @inline */
function pathGap(start: v128, shift: v128, leaf: Cell, axis: usize): v128 {
  const arrival = add(start, shift);
  const side = changetype<usize>(leaf) + axis;
  const low = v128.load32_splat(side, offsetof<Cell>("low"));
  const high = v128.load32_splat(side, offsetof<Cell>("high"));
  return gapBetween(low, high, f32x4.pmin(start, arrival), f32x4.pmax(start, arrival));
}

/** Appends the bodies of `other` that pass near a leaf to the candidates. Returns their new end. */
function collect(search: Search, leaf: Cell, other: Cell, reach: f32, start: usize): usize {
  let end = start;
  for (let quad = other.first; quad < other.end; quad++) {
    const source = quadAt(search.bodies, quad);
    const shifts = search.shifts + <usize>quad * QUAD_BYTES;
    const gap = squares(
      pathGap(v128.load(source), v128.load(shifts), leaf, 0),
      pathGap(v128.load(source, 16), v128.load(shifts, 16), leaf, 4),
      pathGap(v128.load(source, 32), v128.load(shifts, 32), leaf, 8),
    );
    const rows = v128.load(source, 48);
    const mask = i32x4.bitmask(v128.andnot(f32x4.le(gap, splat(reach)), rows));
    storeChosen(end, v128.load(source), mask);
    storeChosen(end + COLUMN, v128.load(source, 16), mask);
    storeChosen(end + 2 * COLUMN, v128.load(source, 32), mask);
    storeChosen(end + 3 * COLUMN, v128.load(shifts), mask);
    storeChosen(end + 4 * COLUMN, v128.load(shifts, 16), mask);
    storeChosen(end + 5 * COLUMN, v128.load(shifts, 32), mask);
    storeChosen(end + 6 * COLUMN, rows, mask);
    end += <usize>(popcnt(mask) << 2);
  }
  return end;
}

/** Writes the rows of the candidates that meet a slot, from `list` on. Returns the end of the list. */
function testPaths(search: Search, slot: i32, start: usize, stop: usize, reach: f32, list: usize): usize {
  const body = slotAt(search.bodies, slot);
  const shift = body - search.bodies.quads + search.shifts;
  let end = list;
  for (let other = start; other < stop; other += 16) {
    const dx = sub(v128.load(other), v128.load32_splat(body));
    const dy = sub(v128.load(other, COLUMN), v128.load32_splat(body, 16));
    const dz = sub(v128.load(other, 2 * COLUMN), v128.load32_splat(body, 32));
    const wx = sub(v128.load32_splat(shift), v128.load(other, 3 * COLUMN));
    const wy = sub(v128.load32_splat(shift, 16), v128.load(other, 4 * COLUMN));
    const wz = sub(v128.load32_splat(shift, 32), v128.load(other, 5 * COLUMN));
    // The offset is d - t w. With no relative motion t is NaN, which `pmax` turns into its first argument.
    const closest = f32x4.div(add(add(mul(dx, wx), mul(dy, wy)), mul(dz, wz)), squares(wx, wy, wz));
    const t = f32x4.pmin(splat(1), f32x4.pmax(splat(0), closest));
    const miss = squares(sub(dx, mul(t, wx)), sub(dy, mul(t, wy)), sub(dz, mul(t, wz)));
    const mask = i32x4.bitmask(f32x4.le(miss, splat(reach)));
    storeChosen(end, v128.load(other, 6 * COLUMN), mask);
    end += <usize>(popcnt(mask) << 2);
  }
  return end;
}

/** Tests a leaf against a batch. The first batch starts with the leaf's own bodies, each skipping itself. */
function testBatch(search: Search, haul: Haul, leaf: Cell, stop: usize, reach: f32, isFirst: bool): void {
  v128.store(stop, splat(f32.NaN));
  let start = workArea();
  let run = listArea();
  for (let slot = 4 * leaf.first; slot < 4 * leaf.end; slot++) {
    const row = entryAt(search.bodies.slotRows, slot);
    if (row < 0) continue;
    if (isFirst) start += 4;
    const end = testPaths(search, slot, start, stop, reach, run + 8);
    const count = (end - run - 8) >> 2;
    store<i32>(run, row);
    store<usize>(run, count, 4);
    haul.pairCount += count;
    run = select<usize>(end, run, count > 0);
  }
  if (run > listArea()) stageRuns(search, haul, listArea(), run - listArea());
}

/** @inline */
function isNearAndLater(cell: Cell, other: Cell, reach: f32, after: i32): i32 {
  const gap = squaredLength(gapBetween(cell.low, cell.high, other.low, other.high));
  return <i32>(gap <= reach) & <i32>(other.end > after);
}

/** Searches each leaf of a cell against `count` shortlisted leaves, and if `isFirst` against itself. */
function searchLeaves(search: Search, haul: Haul, cell: Cell, count: i32, isFirst: bool): void {
  const bodies = search.bodies;
  if (cell.child !== 0) {
    searchLeaves(search, haul, cellAt(bodies, cell.child), count, isFirst);
    searchLeaves(search, haul, cellAt(bodies, cell.child + 1), count, isFirst);
    return;
  }
  const reach = squaredReach(cell);
  const near = frameArea() + <usize>MOST_SHORTLISTED * 4;
  let nearCount = 0;
  for (let index = 0; index < count; index++) {
    const number = entryAt(frameArea(), index);
    setEntry(near, nearCount, number);
    nearCount += isNearAndLater(cell, cellAt(bodies, number), reach, cell.end);
  }
  let hasOwn = isFirst;
  let end = hasOwn ? collect(search, cell, cell, reach, workArea()) : workArea();
  for (let index = 0; index < nearCount; index++) {
    end = collect(search, cell, cellAt(bodies, entryAt(near, index)), reach, end);
    if (end - workArea() < BATCH_BYTES) continue;
    testBatch(search, haul, cell, end, reach, hasOwn);
    end = workArea();
    hasOwn = false;
  }
  testBatch(search, haul, cell, end, reach, hasOwn);
}

/** One descent of the tree shortlists the leaves near a whole group. */
function searchGroup(search: Search, haul: Haul, group: Cell): void {
  const reach = squaredReach(group);
  const stack = stackArea();
  let count = 0;
  let isFirst = true;
  setEntry(stack, 0, ROOT);
  for (let height = 1; height > 0; ) {
    const number = entryAt(stack, --height);
    const child = cellAt(search.bodies, number).child;
    if (child !== 0) {
      setEntry(stack, height, child + 1);
      height += isNearAndLater(group, cellAt(search.bodies, child + 1), reach, group.first);
      setEntry(stack, height, child);
      height += isNearAndLater(group, cellAt(search.bodies, child), reach, group.first);
      continue;
    }
    setEntry(frameArea(), count++, number);
    if (count < MOST_SHORTLISTED) continue;
    searchLeaves(search, haul, group, count, isFirst);
    count = 0;
    isFirst = false;
  }
  searchLeaves(search, haul, group, count, isFirst);
}

function searchCell(search: Search, haul: Haul, cell: Cell): void {
  if (cell.child === 0 || cell.end - cell.first <= GROUP_QUADS) searchGroup(search, haul, cell);
  else {
    searchCell(search, haul, cellAt(search.bodies, cell.child));
    searchCell(search, haul, cellAt(search.bodies, cell.child + 1));
  }
}

/** Task: finds and stages the pairs whose earlier body is in a branch. */
export function searchBranch(branch: i32, search: Search): void {
  const haul = haulOf(search, branch);
  openHaul(haul);
  searchCell(search, haul, cellAt(search.bodies, entryAt(search.bodies.branches, branch)));
}
