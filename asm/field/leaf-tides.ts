// The tides of one leaf in the multipole method. Close leaves are copied side by side, so that each body that
// wants a tide runs through them in one loop; the rest comes from the local expansion.
import { QUAD_BYTES, quadAt, RADIUS, TOTAL_MASS } from "./bodies";
import { gapBetween, splat, squaredLength } from "./lanes";
import { evaluate } from "./locals";
import { Pole, poleAt } from "./poles";
import { tideArea } from "./scratch";
import { addTide, addTideLanes, startTide, wantsTide } from "./tides";
import { Sweep } from "./totals";
import { Cell, cellAt } from "./tree";

/** Parts of the lower half of the tide area. */
const COLLECTION: usize = 64;
const SUMS: usize = 128;
const SOURCES: usize = 256;
const BATCH_BYTES: usize = 256 * QUAD_BYTES;
/** A leaf counts as one body if its quadrupole M s²/d⁵ is below this fraction of the cluster's mean tide. */
const NEGLIGIBLE: f32 = 0.02;

@unmanaged
class Collection {
  end: usize;
  /** The next free lane of a quad that is being filled with whole leaves; a quad's start if there is none. */
  lane: usize;
  negligibleTide: f32;
}

/** @inline */
function collection(): Collection {
  return changetype<Collection>(tideArea() + COLLECTION);
}

function emptyCollection(): void {
  collection().end = tideArea() + SOURCES;
  collection().lane = 0;
}

/** Starts the wanted tensors with the leaf's own bodies. Returns whether there are any. */
export function startLeafTides(sweep: Sweep, number: i32): bool {
  const leaf = cellAt(sweep.bodies, number);
  const median = max(<f32>(sweep.bodies.medianDistance * sweep.bodies.scale), RADIUS);
  const square = squaredLength(f32x4.pmax(f32x4.abs(leaf.low), f32x4.abs(leaf.high))) + median * median;
  collection().negligibleTide = (NEGLIGIBLE * TOTAL_MASS) / (square * sqrt(square));
  emptyCollection();
  let hasTides = false;
  for (let slot = 4 * leaf.first; slot < 4 * leaf.end; slot++) {
    if (!wantsTide(sweep, slot)) continue;
    startTide(sweep, slot, leaf.first, leaf.end);
    hasTides = true;
  }
  return hasTides;
}

function collectAsBody(pole: Pole): void {
  const state = collection();
  if (state.lane % 16 === 0) {
    for (let at: usize = 0; at < QUAD_BYTES; at += 16) v128.store(state.end + at, splat(0));
    state.lane = state.end;
    state.end += QUAD_BYTES;
  }
  store<f32>(state.lane, pole.x);
  store<f32>(state.lane, pole.y, 16);
  store<f32>(state.lane, pole.z, 32);
  store<f32>(state.lane, pole.mass, 48);
  state.lane += 4;
}

export function collectTideSources(sweep: Sweep, number: i32, otherNumber: i32, isApart: bool): void {
  const state = collection();
  const leaf = cellAt(sweep.bodies, number);
  const other = cellAt(sweep.bodies, otherNumber);
  const pole = poleAt(sweep.expansions, otherNumber);
  const square = squaredLength(gapBetween(leaf.low, leaf.high, other.low, other.high));
  if (
    isApart &&
    pole.mass * pole.spread * pole.spread < state.negligibleTide * square * square * sqrt(square)
  )
    collectAsBody(pole);
  else {
    const from = quadAt(sweep.bodies, other.first);
    const bytes = quadAt(sweep.bodies, other.end) - from;
    const to = state.end;
    for (let at: usize = 0; at < bytes; at += 16) v128.store(to + at, v128.load(from + at));
    state.end += bytes;
  }
  if (state.end >= tideArea() + SOURCES + BATCH_BYTES) addCloseTides(sweep, leaf);
}

/** Adds the tides of the sources collected so far. */
export function addCloseTides(sweep: Sweep, leaf: Cell): void {
  for (let slot = 4 * leaf.first; slot < 4 * leaf.end; slot++)
    if (wantsTide(sweep, slot)) addTide(sweep, slot, tideArea() + SOURCES, collection().end);
  emptyCollection();
}

/** Adds the tide of a settled frame to a quad, whose monomials are at `place` in the wide rows. */
export function addDistantTides(sweep: Sweep, frame: usize, quad: i32, place: i32): void {
  const sums = tideArea() + SUMS;
  for (let at: usize = 0; at < 96; at += 16) v128.store(sums + at, splat(0));
  evaluate(sweep.expansions.diagonalTide, frame, place, sums);
  evaluate(sweep.expansions.crossTide, frame, place, sums + 48);
  const mass = v128.load(quadAt(sweep.bodies, quad), 48);
  for (let component = 0; component < 6; component++)
    addTideLanes(sweep, quad, component, f32x4.div(v128.load(sums + <usize>component * 16), mass));
}
