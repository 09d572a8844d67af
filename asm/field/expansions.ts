// Writes the programs (rows.ts) of Cartesian expansions of 1/r to a chosen order. For a multi-index α, a
// cell's moment is M_α = Σ m (centre - x)^α / α!, D_α is a derivative of 1/r at the target's centre minus the
// source's, and the local expansion is L_α = Σ M_β D_(α+β). As 1/r is harmonic, ∂z² = -∂x² - ∂y²: only terms
// with at most one z are kept, 2n + 1 of degree n. Dipoles vanish about centres of mass.
import { Bodies } from "./bodies";
import {
  AUXILIARY,
  FACTORS,
  firstStep,
  MINUS_ONE,
  MOST_ORDER,
  NARROW,
  OFFSET,
  POLES,
  STEP_BYTES,
  Step,
  termCount,
  termRow,
  WIDE,
  ZERO,
} from "./rows";

/** Places among a pole's float32 numbers. */
export const POLE_MASS: i32 = 4;
export const POLE_MOMENTS: i32 = 8;
/** The row of 1/r, and after it those of its powers. */
export const INVERSE: i32 = FACTORS;

/** The expansions of a tree, shared by all threads. */
@unmanaged
export class Expansions {
  bodies: Bodies;
  /** The highest degree of a derivative. Moments go one less far. */
  order: i32;
  /** A `Pole` for each cell. */
  poles: usize;
  poleBytes: usize;
  /** Set when the tree is too wide for float32, or a walk runs out of memory. */
  hasFailed: bool;

  /** Wide: from a unit offset and `INVERSE` to the terms D. */
  derivatives: usize;
  /** Wide: from the offset x and a first term m to the terms m x^α / α!. */
  monomials: usize;
  /** In a frame: moves moments or a local expansion by the offset. */
  shiftMoments: usize;
  shiftLocals: usize;
  /** In a frame: takes the moments with z² into the others, or restores the local terms with z². */
  foldMoments: usize;
  unfoldLocals: usize;
  /** The frame rows `out` of the moments that a pole keeps, with k = (-1)^degree. */
  keptMoments: usize;
  /** For each wide moment row `a`, `b` steps follow that add it times wide row `a` to frame row `out`. */
  contraction: usize;
  /** The wide monomial `out` multiplies frame rows a, b and c: x, y, z; xx, yy, zz; xy, xz, yz. */
  gradient: usize;
  diagonalTide: usize;
  crossTide: usize;

  /** While writing: the program, and the bytes in one of its rows. */
  program: usize;
  rowBytes: i32;
}

/** Room for the programs of the highest order. */
export function programBytes(): i32 {
  return 64 * 1024;
}

/** Degrees 2 to order - 1 hold order² - 4 moments; poles are read in whole vectors. */
export function poleBytes(order: i32): i32 {
  return 4 * ((POLE_MOMENTS + order * order - 4 + 3) & ~3);
}

/** Starts a program after the last one. */
function begin(writer: Expansions, rowBytes: i32): usize {
  writer.program = load<usize>(writer.program);
  writer.rowBytes = rowBytes;
  store<usize>(writer.program, firstStep(writer.program));
  return writer.program;
}

function emit(writer: Expansions, out: i32, a: i32, b: i32, k: f32 = 0, c: i32 = ZERO): Step {
  const step = changetype<Step>(load<usize>(writer.program));
  store<usize>(writer.program, changetype<usize>(step) + STEP_BYTES);
  step.out = <u16>(out * writer.rowBytes);
  step.a = <u16>(a * writer.rowBytes);
  step.b = <u16>(b * writer.rowBytes);
  step.c = <u16>(c * writer.rowBytes);
  step.k = k;
  return step;
}

/** The exponent of x, y or z in the term with a given number, counted as in `termRow`. */
function exponent(term: i32, axis: i32): i32 {
  let degree = 0;
  while (termCount(degree) <= term) degree++;
  let c = term - termCount(degree - 1);
  let others = 0;
  while (c > others) c -= ++others;
  return axis === 0 ? degree - others : axis === 1 ? others - c : c;
}

function degreeOf(term: i32): i32 {
  return exponent(term, 0) + exponent(term, 1) + exponent(term, 2);
}

/** The row of a term times xᵃ yᵇ zᶜ. */
function times(term: i32, a: i32, b: i32, c: i32): i32 {
  return termRow(exponent(term, 0) + a, exponent(term, 1) + b, exponent(term, 2) + c);
}

/** The row of a term times a power of one coordinate. */
function along(term: i32, axis: i32, power: i32): i32 {
  return times(term, axis === 0 ? power : 0, axis === 1 ? power : 0, axis === 2 ? power : 0);
}

function isKept(term: i32): bool {
  return exponent(term, 2) < 2;
}

/** The row of ∂xᵃ ∂yᵇ (∂/r∂r)ʲ (1/r) on the unit sphere. */
function auxiliaryRow(a: i32, b: i32, j: i32): i32 {
  return termRow(a, b, j) - termRow(0, 0, 0) + AUXILIARY;
}

/** The recurrence of McMurchie & Davidson (1978), on the unit sphere so that no power of r overflows. */
function writeDerivatives(writer: Expansions, order: i32): void {
  const heights = INVERSE + MOST_ORDER + 1;
  for (let n = 1; n <= order; n++) {
    emit(writer, INVERSE + n, INVERSE + n - 1, INVERSE);
    emit(writer, heights + n, INVERSE + n, OFFSET + 2);
  }
  let radial: f32 = 1;
  for (let j = 1; j <= order; j++) {
    emit(writer, auxiliaryRow(0, 0, j), ZERO, ZERO, radial, MINUS_ONE);
    radial *= -2 * <f32>j - 1;
  }
  for (let n = 1; n <= order; n++)
    for (let j = 0; j <= order - n; j++)
      for (let a = 0, b = n; a <= n; a++, b--) {
        // Lowering the smaller exponent more often spares the second term.
        const da = <i32>(a > 0 && (a <= b || b === 0));
        const db = 1 - da;
        const k = da * a + db * b - 1;
        const twice = k > 0 ? auxiliaryRow(a - 2 * da, b - 2 * db, j + 1) : ZERO;
        emit(writer, auxiliaryRow(a, b, j), OFFSET + db, auxiliaryRow(a - da, b - db, j + 1), <f32>k, twice);
      }
  for (let n = 1; n <= order; n++) {
    for (let a = 0; a <= n; a++) emit(writer, termRow(a, n - a, 0), INVERSE + n, auxiliaryRow(a, n - a, 0));
    for (let a = 0; a < n; a++)
      emit(writer, termRow(a, n - 1 - a, 1), heights + n, auxiliaryRow(a, n - 1 - a, 1));
  }
  // Two z meet only where a moment of degree 2 or more meets a local term.
  for (let n = 3; n <= order; n++)
    for (let a = 0, b = n - 2; b >= 0; a++, b--)
      emit(writer, termRow(a, b, 2), MINUS_ONE, termRow(a + 2, b, 0), -1, termRow(a, b + 2, 0));
}

/** The row of a coordinate of the offset over `divisor`. */
function fractionRow(axis: i32, divisor: i32): i32 {
  return divisor === 1 ? OFFSET + axis : FACTORS + axis * MOST_ORDER + divisor - 1;
}

/** The row of its power over the factorial. */
function powerRow(axis: i32, power: i32): i32 {
  return power === 1 ? OFFSET + axis : FACTORS + (3 + axis) * MOST_ORDER + power - 1;
}

function writeFractions(writer: Expansions, order: i32): void {
  for (let n = 2; n < order; n++)
    for (let axis = 0; axis < 3; axis++)
      emit(writer, fractionRow(axis, n), ZERO, ZERO, 1 / <f32>n, OFFSET + axis);
}

function writeMonomials(writer: Expansions, order: i32): void {
  writeFractions(writer, order);
  for (let term = 1; term < termCount(order - 1); term++) {
    const axis = exponent(term, 0) > 0 ? 0 : exponent(term, 1) > 0 ? 1 : 2;
    emit(writer, along(term, 0, 0), fractionRow(axis, exponent(term, axis)), along(term, axis, -1));
  }
}

function writePowers(writer: Expansions, order: i32): void {
  writeFractions(writer, order);
  for (let n = 2; n < order; n++)
    for (let axis = 0; axis < 3; axis++)
      emit(writer, powerRow(axis, n), powerRow(axis, n - 1), fractionRow(axis, n));
}

/** In place, an axis at a time; z comes last, because it brings back the terms with z². */
function writeMomentShift(writer: Expansions, order: i32): void {
  writePowers(writer, order);
  for (let axis = 0; axis < 3; axis++)
    for (let term = termCount(order - 1) - 1; term > 0; term--)
      for (let power = 1; power <= exponent(term, axis); power++)
        if (exponent(term, 2) - (axis === 2 ? power : 0) < 2)
          emit(
            writer,
            along(term, 0, 0),
            powerRow(axis, power),
            along(term, axis, -power),
            1,
            along(term, 0, 0),
          );
}

/** From an unfolded expansion; z comes first, because it alone needs the terms with z². */
function writeLocalShift(writer: Expansions, order: i32): void {
  writePowers(writer, order);
  for (let axis = 2; axis >= 0; axis--)
    for (let term = 1; term < termCount(order); term++)
      for (let power = 1; isKept(term) && power <= order - degreeOf(term); power++)
        emit(
          writer,
          along(term, 0, 0),
          powerRow(axis, power),
          along(term, axis, power),
          1,
          along(term, 0, 0),
        );
}

function writeContraction(writer: Expansions, order: i32): void {
  let place = POLE_MOMENTS;
  for (let moment = 0; moment < termCount(order - 1); moment++) {
    if (!isKept(moment) || degreeOf(moment) === 1) continue;
    const head = emit(writer, 0, POLES + (moment === 0 ? POLE_MASS : place++), 0);
    for (let local = 1; local < termCount(order - degreeOf(moment)); local++) {
      if (!isKept(local)) continue;
      const derivative = times(local, exponent(moment, 0), exponent(moment, 1), exponent(moment, 2));
      emit(writer, 0, derivative, 0).out = <u16>(along(local, 0, 0) * <i32>NARROW);
      head.b++;
    }
  }
}

function writeEvaluations(writer: Expansions, order: i32): void {
  writer.gradient = begin(writer, <i32>NARROW);
  for (let term = 0; term < termCount(order - 1); term++)
    emit(writer, 4 * along(term, 0, 0), along(term, 0, 1), along(term, 1, 1), 0, along(term, 2, 1));
  writer.diagonalTide = begin(writer, <i32>NARROW);
  for (let term = 0; term < termCount(order - 2); term++)
    emit(writer, 4 * along(term, 0, 0), along(term, 0, 2), along(term, 1, 2), 0, along(term, 2, 2));
  writer.crossTide = begin(writer, <i32>NARROW);
  for (let term = 0; term < termCount(order - 2); term++)
    emit(writer, 4 * along(term, 0, 0), times(term, 1, 1, 0), times(term, 1, 0, 1), 0, times(term, 0, 1, 1));
}

function writeFolds(writer: Expansions, order: i32): void {
  writer.foldMoments = begin(writer, <i32>NARROW);
  for (let term = termCount(order - 1) - 1; term > 0; term--) {
    if (isKept(term)) continue;
    emit(writer, times(term, 2, 0, -2), MINUS_ONE, along(term, 0, 0), 1, times(term, 2, 0, -2));
    emit(writer, times(term, 0, 2, -2), MINUS_ONE, along(term, 0, 0), 1, times(term, 0, 2, -2));
  }
  writer.unfoldLocals = begin(writer, <i32>NARROW);
  for (let term = 1; term < termCount(order); term++)
    if (!isKept(term))
      emit(writer, along(term, 0, 0), MINUS_ONE, times(term, 2, 0, -2), -1, times(term, 0, 2, -2));
  writer.keptMoments = begin(writer, <i32>NARROW);
  for (let term = termCount(1); term < termCount(order - 1); term++)
    if (isKept(term)) emit(writer, along(term, 0, 0), ZERO, ZERO, degreeOf(term) & 1 ? -1 : 1);
}

export function attachExpansions(
  writer: Expansions,
  bodies: Bodies,
  order: i32,
  poles: usize,
  programs: usize,
): void {
  writer.bodies = bodies;
  writer.order = order;
  writer.poles = poles;
  writer.poleBytes = poleBytes(order);
  writer.program = programs;
  store<usize>(programs, programs);
  writer.derivatives = begin(writer, <i32>WIDE);
  writeDerivatives(writer, order);
  writer.monomials = begin(writer, <i32>WIDE);
  writeMonomials(writer, order);
  writer.contraction = begin(writer, <i32>WIDE);
  writeContraction(writer, order);
  writer.shiftMoments = begin(writer, <i32>NARROW);
  writeMomentShift(writer, order);
  writer.shiftLocals = begin(writer, <i32>NARROW);
  writeLocalShift(writer, order);
  writeFolds(writer, order);
  writeEvaluations(writer, order);
}
