// Taylor series of Stumpff's functions c₂(z) = (1 - cos √z)/z and c₃(z) = (√z - sin √z)/z^(3/2).
// Twelve terms reach round-off for |z| up to 7, which covers half of any step the Kepler solvers take.
import { mul, plus } from "./lanes";

// biome-ignore format: a row for each power of z
/** (-1)ᵏ/(2k + 2)! and (-1)ᵏ/(2k + 3)!, side by side. */
const SERIES: usize = memory.data<f64>([
  1.0 / 2, 1.0 / 6,
  -1.0 / 24, -1.0 / 120,
  1.0 / 720, 1.0 / 5040,
  -1.0 / 40320, -1.0 / 362880,
  1.0 / 3628800, 1.0 / 39916800,
  -1.0 / 479001600, -1.0 / 6227020800.0,
  1.0 / 87178291200.0, 1.0 / 1307674368000.0,
  -1.0 / 20922789888000.0, -1.0 / 355687428096000.0,
  1.0 / 6.402373705728e15, 1.0 / 1.21645100408832e17,
  -1.0 / 2.43290200817664e18, -1.0 / 5.109094217170944e19,
  1.0 / 1.1240007277776077e21, 1.0 / 2.585201673888498e22,
  -1.0 / 6.204484017332394e23, -1.0 / 1.5511210043330986e25,
], 16);

/** The values of `which`: one function in both lanes, or c₂ in the low lane and c₃ in the high one. */
export const C2: i32 = 0;
export const C3: i32 = 1;
export const C2_AND_C3: i32 = 2;

/** @inline */
function term(which: i32, power: i32): v128 {
  const row = SERIES + <usize>(16 * power);
  return which === C2_AND_C3 ? v128.load(row) : v128.load64_splat(row + <usize>(8 * which));
}

/** @inline */
function fourTerms(which: i32, power: i32, z: v128, z2: v128): v128 {
  const lower = plus(term(which, power), term(which, power + 1), z);
  return plus(lower, plus(term(which, power + 2), term(which, power + 3), z), z2);
}

/** Summed in Estrin's order, for a short chain of dependent operations. @inline */
export function stumpff(which: i32, z: v128): v128 {
  const z2 = mul(z, z);
  const z4 = mul(z2, z2);
  const tail = plus(fourTerms(which, 4, z, z2), fourTerms(which, 8, z, z2), z4);
  return plus(fourTerms(which, 0, z, z2), tail, z4);
}
