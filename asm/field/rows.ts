// A calculator for Taylor expansions. Its variables are rows, and a program is a table of steps
// out = a b + k c. In a thread's work area a row is wide: 16 lanes, which hide the cost of reading the table.
// In a frame, which holds one cell's expansion, a row is 4 lanes whose sum is the value.
import { add, mul, splat } from "./lanes";
import { frameArea, workArea } from "./scratch";

export const MOST_ORDER: i32 = 8;
export const WIDE: usize = 64;
export const NARROW: usize = 16;

export const ZERO: i32 = 0;
export const MINUS_ONE: i32 = 1;
/** x, y and z of the offset that a program works on. */
export const OFFSET: i32 = 2;
/** Six sets of `MOST_ORDER` rows for a program's own factors. */
export const FACTORS: i32 = 5;
/** One row for each xᵃ yᵇ zᶜ, by rising degree. A frame ends after these. */
export const TERMS: i32 = FACTORS + 6 * MOST_ORDER;
const MOST_TERMS: i32 = ((MOST_ORDER + 1) * (MOST_ORDER + 2) * (MOST_ORDER + 3)) / 6;
export const AUXILIARY: i32 = TERMS + MOST_TERMS;
/** One row for each number in a `Pole`. */
export const POLES: i32 = AUXILIARY + MOST_TERMS;

/** The number of terms of degree up to `order`. @inline */
export function termCount(order: i32): i32 {
  return ((order + 1) * (order + 2) * (order + 3)) / 6;
}

export function termRow(a: i32, b: i32, c: i32): i32 {
  return TERMS + termCount(a + b + c - 1) + ((b + c) * (b + c + 1)) / 2 + c;
}

/** @inline */
export function wideRow(row: i32): usize {
  return workArea() + <usize>row * WIDE;
}

/** @inline */
export function frameAt(depth: i32): usize {
  return frameArea() + <usize>(depth * AUXILIARY) * NARROW;
}

/** @inline */
export function frameRow(frame: usize, row: i32): usize {
  return frame + <usize>row * NARROW;
}

/** Four byte offsets of rows and a number. */
@unmanaged
export class Step {
  out: u16;
  a: u16;
  b: u16;
  c: u16;
  k: f32;
}

export const STEP_BYTES: usize = 12;

/** A program starts with the address of its end. @inline */
export function firstStep(program: usize): usize {
  return program + 4;
}

/** @inline */
export function endOf(program: usize): usize {
  return load<usize>(program);
}

/** Sets the rows of constants, which other kernels may have overwritten. */
export function prepareWideRows(): void {
  for (let lanes: usize = 0; lanes < WIDE; lanes += 16) {
    v128.store(wideRow(ZERO) + lanes, splat(0));
    v128.store(wideRow(MINUS_ONE) + lanes, splat(-1));
  }
}

export function clearFrame(frame: usize, order: i32): void {
  v128.store(frameRow(frame, MINUS_ONE), splat(-1));
  memory.fill(frameRow(frame, TERMS), 0, <usize>termCount(order) * NARROW);
}

export function runWide(program: usize): void {
  const rows = workArea();
  const end = endOf(program);
  for (let at = firstStep(program); at < end; at += STEP_BYTES) {
    const step = changetype<Step>(at);
    const a = rows + step.a;
    const b = rows + step.b;
    let first = mul(v128.load(a), v128.load(b));
    let second = mul(v128.load(a, 16), v128.load(b, 16));
    let third = mul(v128.load(a, 32), v128.load(b, 32));
    let fourth = mul(v128.load(a, 48), v128.load(b, 48));
    if (step.c !== 0) {
      const c = rows + step.c;
      const k = v128.load32_splat(at, offsetof<Step>("k"));
      first = add(first, mul(k, v128.load(c)));
      second = add(second, mul(k, v128.load(c, 16)));
      third = add(third, mul(k, v128.load(c, 32)));
      fourth = add(fourth, mul(k, v128.load(c, 48)));
    }
    const out = rows + step.out;
    v128.store(out, first);
    v128.store(out, second, 16);
    v128.store(out, third, 32);
    v128.store(out, fourth, 48);
  }
}

export function runInFrame(program: usize, frame: usize): void {
  const end = endOf(program);
  for (let at = firstStep(program); at < end; at += STEP_BYTES) {
    const step = changetype<Step>(at);
    const product = mul(v128.load(frame + step.a), v128.load(frame + step.b));
    const k = v128.load32_splat(at, offsetof<Step>("k"));
    v128.store(frame + step.out, add(product, mul(k, v128.load(frame + step.c))));
  }
}
