// The rules that sort a cell's candidates, four at a time. All are symmetric in the two cells, to the last
// bit, so both sides of a pair decide alike.
import { RADIUS } from "./bodies";
import { Expansions } from "./expansions";
import { add, gapBetween, mul, splat, squares, storeChosen, storeTransposed, sub } from "./lanes";
import { NO_CELL, Pole, poleAt } from "./poles";
import { stackArea } from "./scratch";
import { Cell, cellAt } from "./tree";

/** Candidates judged between two rounds of interactions. */
export const ROUND_BYTES: usize = 4 * 64;
/** The radii of two poles add up to less than this fraction of their distance, so that the series converges. */
const CONVERGENCE: f32 = 0.9;
/** Beyond this scaled radius a cell's highest moments could overflow. */
const WIDEST: f32 = 1e4;
/** Fewer pairs of quads than this cost less than translating two poles. */
const CHEAP_QUAD_PAIRS: i32 = 8;

/** Parts of the stack area: four candidates side by side, the round, and the starts of the lists. */
const COLUMNS: usize = 256;
const ROUND: usize = 512;
export const DISTANT: usize = 1024;
export const CLOSE: usize = 2048;
export const TOUCHING: usize = 3072;
export const LOPSIDED: usize = 4096;
export const OPENED: usize = 5120;

/** The head of the stack area: the limits, and the end of each list of cell numbers. */
@unmanaged
export class Lists {
  greatestError: v128;
  widestAngle: v128;
  convergence: v128;
  widest: v128;
  squaredRadius: v128;
  distant: usize;
  /** Leaves whose pairs are summed one by one: all beyond R, or perhaps not. */
  close: usize;
  touching: usize;
  /** Undecided pairs of a leaf and a narrower cell that has children. */
  lopsided: usize;
  /** Children of opened candidates. */
  opened: usize;
  /** Left to the cell's children. */
  deferred: usize;
}

/** @inline */
export function lists(): Lists {
  return changetype<Lists>(stackArea());
}

/**
 * The factors are fitted to Plummer spheres with Kroupa masses. The angle has a limit of its own because the
 * errors that many small cells make at the edge of one wide leaf all have the same sign.
 */
export function openLists(tolerance: f32): void {
  const state = lists();
  state.greatestError = splat(2.3 * tolerance);
  state.widestAngle = splat(1.74 * Mathf.cbrt(sqrt(tolerance)));
  state.convergence = splat(CONVERGENCE);
  state.widest = splat(WIDEST);
  state.squaredRadius = splat(RADIUS * RADIUS);
  state.distant = stackArea() + DISTANT;
  state.close = stackArea() + CLOSE;
  state.touching = stackArea() + TOUCHING;
  state.lopsided = stackArea() + LOPSIDED;
  state.opened = stackArea() + OPENED;
}

/** Transposes one vector of four records into four columns. @inline */
function loadColumns(first: usize, records: usize, bytes: usize, numbers: usize): void {
  storeTransposed(
    stackArea() + COLUMNS + 16 * first,
    v128.load(records + bytes * load<usize>(numbers)),
    v128.load(records + bytes * load<usize>(numbers, 4)),
    v128.load(records + bytes * load<usize>(numbers, 8)),
    v128.load(records + bytes * load<usize>(numbers, 12)),
  );
}

/** Columns 0 to 7 are the numbers of a `Pole`; the corners of the box start at 8 and 12. @inline */
function column(index: usize): v128 {
  return v128.load(stackArea() + 16 * index, COLUMNS);
}

/** @inline */
function boxGap(cell: Cell, axis: usize): v128 {
  const side = changetype<usize>(cell) + 4 * axis;
  const low = v128.load32_splat(side, offsetof<Cell>("low"));
  return gapBetween(
    low,
    v128.load32_splat(side, offsetof<Cell>("high")),
    column(8 + axis),
    column(12 + axis),
  );
}

/** @inline */
function sixthPower(value: v128): v128 {
  const square = mul(value, value);
  return mul(mul(square, square), square);
}

/**
 * The mask of the candidates whose poles are accurate enough. After Dehnen (2014), a source of mass M and
 * spread s errs by M/d² ((s + r)/d)⁶ in a cell of radius r, which that cell's sensitivity weighs.
 * @inline */
function accurateMask(pole: Pole, state: Lists): i32 {
  const square = squares(
    sub(column(0), splat(pole.x)),
    sub(column(1), splat(pole.y)),
    sub(column(2), splat(pole.z)),
  );
  const inverse = f32x4.div(splat(1), f32x4.sqrt(square));
  const ownRadius = splat(pole.radius);
  const radius = column(3);
  const felt = mul(
    mul(column(4), splat(pole.sensitivity)),
    sixthPower(mul(add(column(5), ownRadius), inverse)),
  );
  const caused = mul(
    mul(column(6), splat(pole.mass)),
    sixthPower(mul(add(splat(pole.spread), radius), inverse)),
  );
  const wider = f32x4.pmax(radius, ownRadius);
  const isAccurate = f32x4.lt(add(felt, caused), mul(square, state.greatestError));
  const converges = f32x4.lt(mul(add(radius, ownRadius), inverse), state.convergence);
  const isNarrow = v128.and(f32x4.lt(mul(wider, inverse), state.widestAngle), f32x4.lt(wider, state.widest));
  return i32x4.bitmask(v128.and(v128.and(isAccurate, converges), isNarrow));
}

/** @inline */
function append(end: usize, numbers: v128, mask: i32): usize {
  storeChosen(end, numbers, mask);
  return end + <usize>(popcnt(mask) << 2);
}

/** @inline */
function judge(expansions: Expansions, cell: Cell, pole: Pole, candidates: usize): void {
  loadColumns(0, expansions.poles, expansions.poleBytes, candidates);
  loadColumns(4, expansions.poles + 16, expansions.poleBytes, candidates);
  loadColumns(8, expansions.bodies.cells + offsetof<Cell>("low"), offsetof<Cell>(), candidates);
  loadColumns(12, expansions.bodies.cells + offsetof<Cell>("high"), offsetof<Cell>(), candidates);
  const state = lists();
  const numbers = v128.load(candidates);
  const child = column(7);
  const present = i32x4.bitmask(i32x4.neg(numbers));
  const leaves = i32x4.bitmask(child);
  const gap = squares(boxGap(cell, 0), boxGap(cell, 1), boxGap(cell, 2));
  const apart = i32x4.bitmask(f32x4.ge(gap, state.squaredRadius));
  let distant = present & apart & accurateMask(pole, state);
  let opened = present & ~leaves;
  let lopsided = 0;
  if (cell.child === 0) {
    lopsided = opened & apart & ~distant & i32x4.bitmask(f32x4.lt(column(3), splat(pole.radius)));
    const quadPairs = i32x4.mul(child, i32x4.splat(pole.child));
    distant &= ~(leaves & i32x4.bitmask(i32x4.lt_s(quadPairs, i32x4.splat(CHEAP_QUAD_PAIRS))));
    state.close = append(state.close, numbers, leaves & ~distant & apart);
    state.touching = append(state.touching, numbers, leaves & ~distant & ~apart);
  } else {
    // The wider cell is opened, and of two equals the later. Positive floats compare as integers.
    const isLater = i32x4.gt_s(child, i32x4.splat(cell.child));
    opened &= i32x4.bitmask(i32x4.gt_s(i32x4.sub(column(3), isLater), splat(pole.radius)));
    lopsided = leaves & apart & ~distant & i32x4.bitmask(f32x4.lt(splat(pole.radius), column(3)));
    state.deferred = append(state.deferred, numbers, present & ~(distant | opened | lopsided));
  }
  opened &= ~(distant | lopsided);
  state.lopsided = append(state.lopsided, numbers, lopsided);
  state.distant = append(state.distant, numbers, distant);
  state.opened = append(append(state.opened, child, opened), i32x4.add(child, i32x4.splat(1)), opened);
}

/** Sorts up to a round of a cell's candidates into the lists, which may overwrite them. */
export function judgeRound(expansions: Expansions, number: i32, candidates: usize, bytes: usize): void {
  const round = stackArea() + ROUND;
  for (let at: usize = 0; at < bytes; at += 16) v128.store(round + at, v128.load(candidates + at));
  v128.store(round + bytes, i32x4.splat(NO_CELL));
  const cell = cellAt(expansions.bodies, number);
  const pole = poleAt(expansions, number);
  for (let at = round; at < round + bytes; at += 16) judge(expansions, cell, pole, at);
}
