// The straight paths of a neighbour search, and tree boxes that enclose them. Velocities count from their
// median, so that a cluster's own motion does not stretch the boxes.
import { Bodies, clampedVector, entryAt, QUAD_BYTES, sampleMedian, valueAt } from "./bodies";
import { add, splat, storeTransposed } from "./lanes";
import { Cell, cellAt, growBranch } from "./tree";

/** The state of a neighbour search, shared by all threads. */
@unmanaged
export class Search {
  /** Read by the caller: the pairs found, and the words that they need in the staging area. */
  pairCount: f64;
  stagedWords: f64;

  bodies: Bodies;
  vx: usize;
  vy: usize;
  vz: usize;
  medianX: f64;
  medianY: f64;
  medianZ: f64;
  /** By quad, laid out like one: the scaled displacement over the span. */
  shifts: usize;
  /** A `Haul` for each branch. */
  hauls: usize;
  staging: usize;
  stagingWords: u32;
  claimedWords: u64;
  pairs: usize;
}

export function attachSearch(search: Search, bodies: Bodies, shifts: usize, hauls: usize): void {
  search.bodies = bodies;
  search.shifts = shifts;
  search.hauls = hauls;
}

export function setVelocities(search: Search, x: usize, y: usize, z: usize): void {
  search.vx = x;
  search.vy = y;
  search.vz = z;
  search.medianX = sampleMedian(search.bodies, x);
  search.medianY = sampleMedian(search.bodies, y);
  search.medianZ = sampleMedian(search.bodies, z);
}

/** Widens a leaf's box to hold a slot's whole path, and returns the displacement. @inline */
function tracePath(search: Search, leaf: Cell, slot: i32): v128 {
  const bodies = search.bodies;
  const row = entryAt(bodies.slotRows, slot);
  if (row < 0) return splat(0);
  const factor = bodies.setting * bodies.scale;
  const shift = clampedVector(
    (valueAt(search.vx, row) - search.medianX) * factor,
    (valueAt(search.vy, row) - search.medianY) * factor,
    (valueAt(search.vz, row) - search.medianZ) * factor,
  );
  const arrival = add(i32x4.replace_lane(v128.load(bodies.points + ((<usize>slot) << 4)), 3, 0), shift);
  leaf.low = f32x4.pmin(leaf.low, arrival);
  leaf.high = f32x4.pmax(leaf.high, arrival);
  return shift;
}

function encloseChildren(bodies: Bodies, cell: Cell): void {
  const left = cellAt(bodies, cell.child);
  const right = cellAt(bodies, cell.child + 1);
  cell.low = f32x4.pmin(left.low, right.low);
  cell.high = f32x4.pmax(left.high, right.high);
}

function traceCell(search: Search, cell: Cell): void {
  if (cell.child !== 0) {
    traceCell(search, cellAt(search.bodies, cell.child));
    traceCell(search, cellAt(search.bodies, cell.child + 1));
    encloseChildren(search.bodies, cell);
    return;
  }
  for (let quad = cell.first; quad < cell.end; quad++)
    storeTransposed(
      search.shifts + <usize>quad * QUAD_BYTES,
      tracePath(search, cell, 4 * quad),
      tracePath(search, cell, 4 * quad + 1),
      tracePath(search, cell, 4 * quad + 2),
      tracePath(search, cell, 4 * quad + 3),
    );
}

/** Task: grows a branch and fits its boxes to the paths. */
export function traceBranch(branch: i32, search: Search): void {
  growBranch(branch, search.bodies);
  traceCell(search, cellAt(search.bodies, entryAt(search.bodies.branches, branch)));
}

export function traceCrown(search: Search): void {
  const bodies = search.bodies;
  for (let index = bodies.crownSize - 1; index >= 0; index--)
    encloseChildren(bodies, cellAt(bodies, entryAt(bodies.crown, index)));
}
