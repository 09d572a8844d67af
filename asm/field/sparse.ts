// A leaf of the halo is too wide for an expansion, yet its bodies are far from most cells. So the bodies
// stand in for it: each feels the cell's pole, and adds to the cell's local expansion.
import { entryAt, QUAD_BYTES, quadAt } from "./bodies";
import { Expansions, POLE_MASS } from "./expansions";
import { addTo, leastOfLanes, mul, splat, squares, sub } from "./lanes";
import { ALL, contract, differentiate } from "./locals";
import { lists } from "./opening";
import { Pole, poleAt } from "./poles";
import { clearFrame, frameRow, POLES, TERMS, WIDE, wideRow } from "./rows";
import { addTideLanes } from "./tides";
import { Sweep, shareOf } from "./totals";
import { Cell, cellAt } from "./tree";

/** Quads or cells handled at once, each in one vector of the wide rows. */
export const GROUP: i32 = 4;
/** A smaller cell is cheaper to sum pair by pair. */
const FEWEST_QUADS: i32 = 32;
/** The angle is measured from the nearest body, so it may be wider than one between two centres. */
const ANGLE_ALLOWANCE: f32 = 1.4;

/** The rule of opening.ts, with the nearest body in place of the leaf. Both sides ask in this same order. */
export function reachesBodies(expansions: Expansions, leafNumber: i32, cellNumber: i32): bool {
  const bodies = expansions.bodies;
  const leaf = cellAt(bodies, leafNumber);
  const cell = cellAt(bodies, cellNumber);
  if (cell.end - cell.first < FEWEST_QUADS) return false;
  const sparse = poleAt(expansions, leafNumber);
  const dense = poleAt(expansions, cellNumber);
  let nearest = splat(f32.MAX_VALUE);
  for (let quad = quadAt(bodies, leaf.first); quad < quadAt(bodies, leaf.end); quad += QUAD_BYTES) {
    const dx = sub(v128.load(quad), splat(dense.x));
    const dy = sub(v128.load(quad, 16), splat(dense.y));
    nearest = f32x4.pmin(nearest, squares(dx, dy, sub(v128.load(quad, 32), splat(dense.z))));
  }
  const square = leastOfLanes(nearest);
  const source = (dense.spread * dense.spread) / square;
  const sink = (dense.radius * dense.radius) / square;
  const felt = dense.mass * sparse.sensitivity * source * source * source;
  const caused = sparse.mass * dense.sensitivity * sink * sink * sink;
  const limits = lists();
  const angle = ANGLE_ALLOWANCE * f32x4.extract_lane(limits.widestAngle, 0);
  return (
    felt + caused < square * f32x4.extract_lane(limits.greatestError, 0) &&
    sink < angle * angle &&
    dense.radius < f32x4.extract_lane(limits.widest, 0)
  );
}

/** Adds the field of up to a group of quads to the expansion about `target`. */
export function expandQuads(
  expansions: Expansions,
  quads: usize,
  count: i32,
  target: Pole,
  frame: usize,
): void {
  for (let index = 0; index < GROUP; index++) {
    const quad = quadAt(expansions.bodies, entryAt(quads, min(index, count - 1)));
    const lanes = wideRow(POLES) + <usize>index * 16;
    v128.store(lanes, v128.load(quad));
    v128.store(lanes, v128.load(quad, 16), WIDE);
    v128.store(lanes, v128.load(quad, 32), 2 * WIDE);
    v128.store(lanes + <usize>POLE_MASS * WIDE, index < count ? v128.load(quad, 48) : splat(0));
  }
  differentiate(expansions, splat(target.x), splat(target.y), splat(target.z));
  contract(expansions, frame, 1, ALL);
}

/** Adds the field of a group of cells to the forces and tides of a leaf, working in a spare frame. */
export function feelPoles(sweep: Sweep, cells: usize, leaf: Cell, frame: usize, hasTides: bool): void {
  const expansions = sweep.expansions;
  for (let index = 0; index < GROUP; index++) {
    const pole = changetype<usize>(poleAt(expansions, entryAt(cells, index)));
    let row = wideRow(POLES) + <usize>index * 16;
    for (let at = pole; at < pole + expansions.poleBytes; at += 4, row += WIDE)
      v128.store(row, v128.load32_splat(at));
  }
  for (let number = leaf.first; number < leaf.end; number++) {
    const quad = quadAt(sweep.bodies, number);
    // A lane is now a body. The terms after the constant are x, y, z, then xx, xy, xz, yy, yz.
    clearFrame(frame, 2);
    differentiate(expansions, v128.load(quad), v128.load(quad, 16), v128.load(quad, 32));
    contract(expansions, frame, ALL, hasTides ? 8 : 3);
    const terms = frameRow(frame, TERMS + 1);
    const share = shareOf(sweep, number);
    for (let axis: usize = 0; axis < 48; axis += 16)
      addTo(share + axis, mul(v128.load(terms + axis), v128.load(quad, 48)));
    if (!hasTides) continue;
    const xx = v128.load(terms, 48);
    const yy = v128.load(terms, 96);
    addTideLanes(sweep, number, 0, xx);
    addTideLanes(sweep, number, 1, yy);
    addTideLanes(sweep, number, 2, sub(f32x4.neg(xx), yy));
    addTideLanes(sweep, number, 3, v128.load(terms, 64));
    addTideLanes(sweep, number, 4, v128.load(terms, 80));
    addTideLanes(sweep, number, 5, v128.load(terms, 112));
  }
}
