// Local mass density (Casertano & Hut 1985, ApJ 298, 80): the mass of the five nearest neighbours over the
// volume out to the sixth.
import { Bodies, entryAt, quadAt, setEntry, setValue, slotAt, valueAt } from "./bodies";
import { gapBetween, splat, squaredLength, squares, sub } from "./lanes";
import { Survey } from "./potential";
import { stackArea, workArea } from "./scratch";
import { Cell, cellAt, ROOT } from "./tree";

const NEIGHBOURS: i32 = 6;

/** The nearest so far are kept in order, as the bits of the squared distance above the row. @inline */
function neighbourAt(rank: i32): usize {
  return workArea() + 8 * <usize>rank;
}

/** The squared distance that a body has to beat. @inline */
function horizon(): f32 {
  return load<f32>(neighbourAt(NEIGHBOURS - 1), 4);
}

function admit(square: f32, row: i32): void {
  let entry = ((<u64>reinterpret<u32>(square)) << 32) | <u64>row;
  for (let rank = 0; rank < NEIGHBOURS; rank++) {
    const held = load<u64>(neighbourAt(rank));
    store<u64>(neighbourAt(rank), min(held, entry));
    entry = max(held, entry);
  }
}

function scanLeaf(bodies: Bodies, slot: i32, leaf: Cell): void {
  const body = slotAt(bodies, slot);
  const distances = neighbourAt(NEIGHBOURS);
  for (let quad = leaf.first; quad < leaf.end; quad++) {
    const source = quadAt(bodies, quad);
    const square = squares(
      sub(v128.load(source), v128.load32_splat(body)),
      sub(v128.load(source, 16), v128.load32_splat(body, 16)),
      sub(v128.load(source, 32), v128.load32_splat(body, 32)),
    );
    v128.store(distances, square);
    for (let mask = i32x4.bitmask(f32x4.lt(square, splat(horizon()))); mask !== 0; mask &= mask - 1) {
      const other = 4 * quad + ctz(mask);
      const row = entryAt(bodies.slotRows, other);
      if (other !== slot && row >= 0) admit(load<f32>(distances + 4 * <usize>ctz(mask)), row);
    }
  }
}

/** @inline */
function squaredGap(point: v128, cell: Cell): f32 {
  return squaredLength(gapBetween(point, point, cell.low, cell.high));
}

function findNearest(bodies: Bodies, slot: i32): void {
  const point = i32x4.replace_lane(v128.load(bodies.points + ((<usize>slot) << 4)), 3, 0);
  const stack = stackArea();
  const nobody = (<u64>reinterpret<u32>(f32.POSITIVE_INFINITY)) << 32;
  for (let rank = 0; rank < NEIGHBOURS; rank++) store<u64>(neighbourAt(rank), nobody);
  setEntry(stack, 0, ROOT);
  for (let height = 1; height > 0; ) {
    const cell = cellAt(bodies, entryAt(stack, --height));
    if (!(squaredGap(point, cell) < horizon())) continue;
    if (cell.child === 0) scanLeaf(bodies, slot, cell);
    else {
      const left = squaredGap(point, cellAt(bodies, cell.child));
      const nearer = cell.child + <i32>(squaredGap(point, cellAt(bodies, cell.child + 1)) < left);
      setEntry(stack, height++, nearer ^ 1);
      setEntry(stack, height++, nearer);
    }
  }
}

/** In Msun/pc³, from the neighbours just found; 0 if they enclose no volume. */
function densityAround(bodies: Bodies, row: i32): f64 {
  let mass: f64 = 0;
  for (let rank = 0; rank < NEIGHBOURS - 1; rank++)
    mass += valueAt(bodies.mass, load<i32>(neighbourAt(rank)));
  const last = load<i32>(neighbourAt(NEIGHBOURS - 1));
  const x = valueAt(bodies.x, last) - valueAt(bodies.x, row);
  const y = valueAt(bodies.y, last) - valueAt(bodies.y, row);
  const z = valueAt(bodies.z, last) - valueAt(bodies.z, row);
  const square = x * x + y * y + z * z;
  return square > 0 ? mass / (((4 * Math.PI) / 3) * square * sqrt(square)) : 0;
}

/** Task: the densities of a branch's bodies. There must be more than six bodies in all. */
export function measureDensities(branch: i32, survey: Survey): void {
  const bodies = survey.bodies;
  const cell = cellAt(bodies, entryAt(bodies.branches, branch));
  for (let slot = 4 * cell.first; slot < 4 * cell.end; slot++) {
    const row = entryAt(bodies.slotRows, slot);
    if (row < 0) continue;
    findNearest(bodies, slot);
    setValue(survey.column, row, densityAround(bodies, row));
  }
}
