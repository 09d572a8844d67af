// Local expansions: made from distant poles, handed down the tree, and evaluated at bodies.
import { entryAt } from "./bodies";
import { Expansions, INVERSE } from "./expansions";
import { add, addTo, mul, splat, squares, storeTransposed, sub, sumOfLanes } from "./lanes";
import { Pole, poleAt } from "./poles";
import {
  endOf,
  firstStep,
  frameRow,
  MINUS_ONE,
  NARROW,
  OFFSET,
  POLES,
  runInFrame,
  runWide,
  STEP_BYTES,
  Step,
  TERMS,
  termCount,
  WIDE,
  wideRow,
} from "./rows";
import { workArea } from "./scratch";

/** The poles that are translated at once. */
export const BATCH: i32 = 16;
/** No limit on the moments or terms of a contraction. */
export const ALL: i32 = 1000;

/** Copies a batch of poles, given by cell number, to the wide rows: a lane each. */
export function loadPoles(expansions: Expansions, numbers: usize): void {
  const bytes = expansions.poleBytes;
  for (let index = 0; index < BATCH; index += 4) {
    const a = changetype<usize>(poleAt(expansions, entryAt(numbers, index)));
    const b = changetype<usize>(poleAt(expansions, entryAt(numbers, index + 1)));
    const c = changetype<usize>(poleAt(expansions, entryAt(numbers, index + 2)));
    const d = changetype<usize>(poleAt(expansions, entryAt(numbers, index + 3)));
    let row = wideRow(POLES) + 4 * <usize>index;
    for (let at: usize = 0; at < bytes; at += 16, row += 4 * WIDE)
      storeTransposed(row, v128.load(a + at), v128.load(b + at), v128.load(c + at), v128.load(d + at), WIDE);
  }
}

/** Adds moments times derivatives to a frame: the first `moments` of them, each to at most `terms` terms. */
export function contract(expansions: Expansions, frame: usize, moments: i32, terms: i32): void {
  const rows = workArea();
  const end = endOf(expansions.contraction);
  for (let head = firstStep(expansions.contraction), left = moments; head < end && left > 0; left--) {
    const moment = rows + changetype<Step>(head).a;
    const steps = <usize>changetype<Step>(head).b;
    const last = head + min(steps, <usize>terms) * STEP_BYTES;
    const first = v128.load(moment);
    const second = v128.load(moment, 16);
    const third = v128.load(moment, 32);
    const fourth = v128.load(moment, 48);
    for (let at = head + STEP_BYTES; at <= last; at += STEP_BYTES) {
      const derivative = rows + changetype<Step>(at).a;
      const front = add(mul(first, v128.load(derivative)), mul(second, v128.load(derivative, 16)));
      const back = add(mul(third, v128.load(derivative, 32)), mul(fourth, v128.load(derivative, 48)));
      addTo(frame + changetype<Step>(at).out, add(front, back));
    }
    head += (steps + 1) * STEP_BYTES;
  }
}

/** Works out the derivatives of 1/r from the loaded poles to a target, which may differ between lanes. @inline */
export function differentiate(expansions: Expansions, x: v128, y: v128, z: v128): void {
  for (let lanes: usize = 0; lanes < WIDE; lanes += 16) {
    const dx = sub(x, v128.load(wideRow(POLES) + lanes));
    const dy = sub(y, v128.load(wideRow(POLES + 1) + lanes));
    const dz = sub(z, v128.load(wideRow(POLES + 2) + lanes));
    const inverse = f32x4.div(splat(1), f32x4.sqrt(squares(dx, dy, dz)));
    v128.store(wideRow(INVERSE) + lanes, inverse);
    v128.store(wideRow(OFFSET) + lanes, mul(dx, inverse));
    v128.store(wideRow(OFFSET + 1) + lanes, mul(dy, inverse));
    v128.store(wideRow(OFFSET + 2) + lanes, mul(dz, inverse));
  }
  runWide(expansions.derivatives);
}

/** Adds the field of the loaded poles to the expansion about `target`. */
export function translatePoles(expansions: Expansions, target: Pole, frame: usize): void {
  differentiate(expansions, splat(target.x), splat(target.y), splat(target.z));
  contract(expansions, frame, ALL, ALL);
}

/** Starts a child's frame from its parent's, which must be unfolded. */
export function inherit(expansions: Expansions, parent: Pole, from: usize, child: Pole, frame: usize): void {
  memory.copy(frameRow(frame, TERMS), frameRow(from, TERMS), <usize>termCount(expansions.order) * NARROW);
  v128.store(frameRow(frame, MINUS_ONE), splat(-1));
  v128.store(frameRow(frame, OFFSET), splat(child.x - parent.x));
  v128.store(frameRow(frame, OFFSET + 1), splat(child.y - parent.y));
  v128.store(frameRow(frame, OFFSET + 2), splat(child.z - parent.z));
  runInFrame(expansions.shiftLocals, frame);
}

/** Puts each term's whole value in all of its lanes, for `evaluate`. */
export function settle(expansions: Expansions, frame: usize): void {
  const stop = frameRow(frame, TERMS + termCount(expansions.order));
  for (let row = frameRow(frame, TERMS + 1); row < stop; row += NARROW)
    v128.store(row, splat(sumOfLanes(v128.load(row))));
}

/** Adds three derivatives of the field, times the masses, to `sums`: for one quad of the wide monomials. */
export function evaluate(program: usize, frame: usize, quad: i32, sums: usize): void {
  const monomials = workArea() + 16 * <usize>quad;
  const end = endOf(program);
  let first = splat(0);
  let second = first;
  let third = first;
  // Small terms first.
  for (let at = end - STEP_BYTES; at >= firstStep(program); at -= STEP_BYTES) {
    const step = changetype<Step>(at);
    const monomial = v128.load(monomials + step.out);
    first = add(first, mul(monomial, v128.load(frame + step.a)));
    second = add(second, mul(monomial, v128.load(frame + step.b)));
    third = add(third, mul(monomial, v128.load(frame + step.c)));
  }
  addTo(sums, first);
  addTo(sums + 16, second);
  addTo(sums + 32, third);
}
