// The upward pass: each cell's centre of mass, moments, and the measures that decide when it is opened.
import { Bodies, entryAt, packMasses, QUAD_BYTES, quadAt, RADIUS, TOTAL_MASS } from "./bodies";
import { Expansions, POLE_MOMENTS } from "./expansions";
import { add, addTo, leastOfLanes, mul, splat, squaredLength, squares, sub, sumOfLanes } from "./lanes";
import {
  clearFrame,
  endOf,
  firstStep,
  frameAt,
  frameRow,
  OFFSET,
  prepareWideRows,
  runInFrame,
  runWide,
  STEP_BYTES,
  Step,
  TERMS,
  termCount,
  wideRow,
} from "./rows";
import { Cell, cellAt, growBranch, ROOT } from "./tree";

/** The moments follow these eight numbers. */
@unmanaged
export class Pole {
  x: f32;
  y: f32;
  z: f32;
  /** The distance to the farthest body. */
  radius: f32;
  mass: f32;
  /** A mean distance that favours far and heavy bodies, as the first neglected moment does. */
  spread: f32;
  /** How much an error in the acceleration of these bodies counts. */
  sensitivity: f32;
  /** As in the cell; but in a leaf, minus its number of quads. */
  child: i32;
}

/** Cell number 0 stands for no cell: it has no mass and is far from all. */
export const NO_CELL: i32 = 0;
const NOWHERE: f32 = 1e17;
/** Scaled. The fifth power of a longer offset could overflow. */
const WIDEST_ROOT: f32 = 1e7;

/** The weights in `measure`, fitted for the least error in energy at a given cost. */
const LIGHT_IMPORTANCE: f32 = 0.3;
const HEAVY_SENSITIVITY: f32 = 0.2;
const HALO_SENSITIVITY: f32 = 0.1;
/** The moments of bodies on different sides partly cancel. */
const CANCELLATION: f32 = 0.75;

/** @inline */
export function poleAt(expansions: Expansions, number: i32): Pole {
  return changetype<Pole>(expansions.poles + <usize>number * expansions.poleBytes);
}

/** @inline */
export function momentsOf(pole: Pole): usize {
  return changetype<usize>(pole) + 4 * POLE_MOMENTS;
}

/** Puts the offsets from a pole of up to four quads, times `sign`, in the wide rows, and their masses. */
export function loadOffsets(bodies: Bodies, pole: Pole, first: i32, end: i32, sign: f32): void {
  for (let index = 0; index < 4; index++) {
    const quad = quadAt(bodies, min(first + index, end - 1));
    const lanes = <usize>index * 16;
    v128.store(wideRow(OFFSET) + lanes, mul(splat(sign), sub(v128.load(quad), splat(pole.x))));
    v128.store(wideRow(OFFSET + 1) + lanes, mul(splat(sign), sub(v128.load(quad, 16), splat(pole.y))));
    v128.store(wideRow(OFFSET + 2) + lanes, mul(splat(sign), sub(v128.load(quad, 32), splat(pole.z))));
    v128.store(
      wideRow(TERMS) + lanes,
      v128.and(v128.load(quad, 48), i32x4.splat(-(<i32>(first + index < end)))),
    );
  }
}

function keepMoments(expansions: Expansions, pole: Pole, frame: usize): void {
  runInFrame(expansions.foldMoments, frame);
  const end = endOf(expansions.keptMoments);
  for (let at = firstStep(expansions.keptMoments), to = momentsOf(pole); at < end; at += STEP_BYTES, to += 4)
    store<f32>(to, sumOfLanes(v128.load(frame + changetype<Step>(at).out)));
}

function expandLeaf(bodies: Bodies, expansions: Expansions, cell: Cell, pole: Pole): void {
  let x = splat(0);
  let y = x;
  let z = x;
  let mass = x;
  const corner = changetype<usize>(cell) + offsetof<Cell>("low");
  for (let quad = quadAt(bodies, cell.first); quad < quadAt(bodies, cell.end); quad += QUAD_BYTES) {
    const m = v128.load(quad, 48);
    x = add(x, mul(m, sub(v128.load(quad), v128.load32_splat(corner))));
    y = add(y, mul(m, sub(v128.load(quad, 16), v128.load32_splat(corner, 4))));
    z = add(z, mul(m, sub(v128.load(quad, 32), v128.load32_splat(corner, 8))));
    mass = add(mass, m);
  }
  pole.mass = sumOfLanes(mass);
  pole.x = load<f32>(corner) + sumOfLanes(x) / pole.mass;
  pole.y = load<f32>(corner, 4) + sumOfLanes(y) / pole.mass;
  pole.z = load<f32>(corner, 8) + sumOfLanes(z) / pole.mass;
  const frame = frameAt(0);
  const end = TERMS + termCount(expansions.order - 1);
  clearFrame(frame, expansions.order - 1);
  for (let first = cell.first; first < cell.end; first += 4) {
    loadOffsets(bodies, pole, first, cell.end, -1);
    runWide(expansions.monomials);
    for (let row = TERMS + termCount(1); row < end; row++) {
      const wide = wideRow(row);
      const front = add(v128.load(wide), v128.load(wide, 16));
      addTo(frameRow(frame, row), add(front, add(v128.load(wide, 32), v128.load(wide, 48))));
    }
  }
  keepMoments(expansions, pole, frame);
}

/** Shifts the two children's moments at once, in a lane each. */
function mergeChildren(expansions: Expansions, pole: Pole): void {
  const left = poleAt(expansions, pole.child);
  const right = poleAt(expansions, pole.child + 1);
  pole.mass = left.mass + right.mass;
  const fraction = right.mass / pole.mass;
  pole.x = left.x + fraction * (right.x - left.x);
  pole.y = left.y + fraction * (right.y - left.y);
  pole.z = left.z + fraction * (right.z - left.z);
  const frame = frameAt(0);
  clearFrame(frame, expansions.order - 1);
  v128.store(frameRow(frame, OFFSET), f32x4(pole.x - left.x, pole.x - right.x, 0, 0));
  v128.store(frameRow(frame, OFFSET + 1), f32x4(pole.y - left.y, pole.y - right.y, 0, 0));
  v128.store(frameRow(frame, OFFSET + 2), f32x4(pole.z - left.z, pole.z - right.z, 0, 0));
  v128.store(frameRow(frame, TERMS), f32x4(left.mass, right.mass, 0, 0));
  const end = endOf(expansions.keptMoments);
  for (
    let at = firstStep(expansions.keptMoments), from = momentsOf(left);
    at < end;
    at += STEP_BYTES, from += 4
  )
    v128.store(
      frame + changetype<Step>(at).out,
      f32x4(load<f32>(from), load<f32>(from + expansions.poleBytes), 0, 0),
    );
  runInFrame(expansions.shiftMoments, frame);
  keepMoments(expansions, pole, frame);
}

/**
 * An error in an acceleration is weighed against M/h², where h is the median distance from the centre; a
 * fraction of r² joins h², for the halo's sake. It counts more for a heavy body, on which it does more
 * work. The weights of the bodies add in squares.
 */
function measure(bodies: Bodies, cell: Cell, pole: Pole): void {
  const median = <f32>(bodies.medianDistance * bodies.scale);
  const core = splat(max(median * median, RADIUS * RADIUS));
  const perMeanMass = splat(<f32>bodies.count / TOTAL_MASS);
  const extent = sub(cell.high, cell.low);
  const diagonal = max(sumOfLanes(mul(extent, extent)), 1e-12 * RADIUS * RADIUS);
  let farthest = splat(0);
  let moment = farthest;
  let weight = farthest;
  let sensitivity = farthest;
  for (let quad = quadAt(bodies, cell.first); quad < quadAt(bodies, cell.end); quad += QUAD_BYTES) {
    const x = v128.load(quad);
    const y = v128.load(quad, 16);
    const z = v128.load(quad, 32);
    const heaviness = mul(v128.load(quad, 48), perMeanMass);
    const square = squares(sub(x, splat(pole.x)), sub(y, splat(pole.y)), sub(z, splat(pole.z)));
    const relative = mul(square, splat(1 / diagonal));
    const importance = add(heaviness, splat(LIGHT_IMPORTANCE));
    const weakness = mul(
      add(splat(1), mul(heaviness, splat(HEAVY_SENSITIVITY))),
      add(mul(squares(x, y, z), splat(HALO_SENSITIVITY)), core),
    );
    farthest = f32x4.pmax(farthest, square);
    moment = add(moment, mul(mul(importance, relative), mul(relative, relative)));
    weight = add(weight, importance);
    sensitivity = add(sensitivity, mul(weakness, weakness));
  }
  pole.radius = sqrt(-leastOfLanes(f32x4.neg(farthest)));
  pole.spread = CANCELLATION * sqrt(diagonal * Mathf.cbrt(sumOfLanes(moment) / sumOfLanes(weight)));
  pole.sensitivity = sqrt(sumOfLanes(sensitivity)) / TOTAL_MASS;
}

function expandCell(bodies: Bodies, expansions: Expansions, number: i32): void {
  const cell = cellAt(bodies, number);
  const pole = poleAt(expansions, number);
  pole.child = cell.child !== 0 ? cell.child : cell.first - cell.end;
  if (cell.child === 0) expandLeaf(bodies, expansions, cell, pole);
  else {
    expandCell(bodies, expansions, cell.child);
    expandCell(bodies, expansions, cell.child + 1);
    mergeChildren(expansions, pole);
  }
  measure(bodies, cell, pole);
}

/** Task: grows a branch and makes its poles. */
export function expandBranch(branch: i32, expansions: Expansions): void {
  const bodies = expansions.bodies;
  const number = entryAt(bodies.branches, branch);
  growBranch(branch, bodies);
  packMasses(bodies, cellAt(bodies, number).first, cellAt(bodies, number).end);
  prepareWideRows();
  expandCell(bodies, expansions, number);
}

/** Makes the crown's moments. Returns the number of its cells. */
export function expandCrown(expansions: Expansions): i32 {
  const bodies = expansions.bodies;
  const root = cellAt(bodies, ROOT);
  expansions.hasFailed = squaredLength(sub(root.high, root.low)) > WIDEST_ROOT * WIDEST_ROOT;
  poleAt(expansions, NO_CELL).x = NOWHERE;
  for (let index = bodies.crownSize - 1; index >= 0; index--) {
    const number = entryAt(bodies.crown, index);
    poleAt(expansions, number).child = cellAt(bodies, number).child;
    mergeChildren(expansions, poleAt(expansions, number));
  }
  return bodies.crownSize;
}

/** Task. The last, handed out first, is the largest cell. */
export function measureCrownCell(task: i32, expansions: Expansions): void {
  const bodies = expansions.bodies;
  const number = entryAt(bodies.crown, bodies.crownSize - 1 - task);
  measure(bodies, cellAt(bodies, number), poleAt(expansions, number));
}
