// The method of kepler.ts for two bound orbits at once. A lane that has converged is frozen, so that its
// result does not depend on the other. Unbound and slowly converging lanes go to the scalar solver.
import { driftKepler, LARGEST_ANOMALY, LINEAR_STRETCH, SETTLED } from "./kepler";
import { add, both, div, dot, minus, mul, norm2, plus, sub } from "./lanes";
import { OK, Orbit, TWO_PI } from "./records";
import { C2, C3, stumpff } from "./stumpff";

const ORBIT_BYTES: usize = offsetof<Orbit>();
const MAXIMUM_ITERATIONS: i32 = 8;

let rootG1: v128 = f64x2(0, 0);
let rootG2: v128 = f64x2(0, 0);

/** @inline */
function gather(first: usize, second: usize, field: usize): v128 {
  return v128.load64_lane(second + 8 * field, v128.load64_zero(first + 8 * field), 1);
}

/** @inline */
function scatter(first: usize, second: usize, field: usize, value: v128, solved: i32): void {
  if (solved & 1) v128.store64_lane(first + 8 * field, value, 0);
  if (solved & 2) v128.store64_lane(second + 8 * field, value, 1);
}

/** Sets G₁ and G₂ at the root of Kepler's equation, and returns the mask of lanes that found it. @inline */
function solve(r0: v128, eta: v128, mu: v128, binding: v128, dt: v128): v128 {
  const one = both(1);
  const zeta = minus(mu, binding, r0);
  const isShort = f64x2.lt(mul(mul(dt, dt), mu), mul(mul(r0, r0), r0));
  let anomaly = mul(dt, v128.bitselect(div(one, r0), div(binding, mu), isShort));
  const unbound = v128.not(f64x2.gt(binding, both(0)));
  for (let iteration = 1; iteration <= MAXIMUM_ITERATIONS; iteration++) {
    const half = mul(both(0.5), anomaly);
    const half2 = mul(half, half);
    const z = mul(binding, half2);
    const h2 = mul(half2, stumpff(C2, z));
    const h3 = mul(mul(half2, half), stumpff(C3, z));
    const h1 = minus(half, binding, h3);
    const twice = add(h1, h1);
    const g1 = mul(twice, minus(one, binding, h2));
    const g2 = mul(twice, h1);
    const g3 = plus(add(h3, h3), twice, h2);
    const g0 = minus(one, binding, g2);
    const miss = sub(dot(r0, eta, zeta, anomaly, g2, g3), dt);
    const slope = plus(plus(r0, eta, g1), zeta, g2);
    const curve = plus(mul(eta, g0), zeta, g1);
    const slope2 = mul(slope, slope);
    const root = f64x2.sqrt(f64x2.abs(minus(mul(both(16), slope2), mul(both(20), miss), curve)));
    const step = div(mul(both(-5), miss), add(slope, root));
    const stiffness = plus(mul(curve, curve), slope, plus(mu, binding, slope));
    const settled = f64x2.lt(mul(mul(step, step), stiffness), mul(both(SETTLED), slope2));
    if (i64x2.all_true(v128.or(settled, unbound)) || iteration === MAXIMUM_ITERATIONS) {
      const halfStep = mul(both(0.5), step);
      rootG2 = plus(g2, step, plus(g1, halfStep, g0));
      rootG1 = plus(g1, step, minus(g0, mul(halfStep, binding), g1));
      const inRange = f64x2.lt(z, both(0.25 * LARGEST_ANOMALY * LARGEST_ANOMALY));
      return v128.andnot(v128.and(settled, inRange), unbound);
    }
    anomaly = add(anomaly, v128.andnot(step, settled));
  }
  return both(0);
}

/** Returns a bit for each orbit that it advanced; the others are untouched. */
function driftTwo(first: usize, second: usize): i32 {
  const x0 = gather(first, second, 0);
  const y0 = gather(first, second, 1);
  const z0 = gather(first, second, 2);
  const vx0 = gather(first, second, 3);
  const vy0 = gather(first, second, 4);
  const vz0 = gather(first, second, 5);
  const mu = gather(first, second, 6);
  const dt = gather(first, second, 7);
  const r0 = f64x2.sqrt(norm2(x0, y0, z0));
  const eta = dot(x0, y0, z0, vx0, vy0, vz0);
  const pull0 = div(mu, r0);
  const binding = sub(add(pull0, pull0), norm2(vx0, vy0, vz0));
  const period = div(mul(both(TWO_PI), mu), mul(binding, f64x2.sqrt(binding)));
  const found = solve(r0, eta, mu, binding, minus(dt, period, f64x2.nearest(div(dt, period))));

  const f = mul(pull0, rootG2);
  const g = plus(mul(r0, rootG1), eta, rootG2);
  const x = add(x0, minus(mul(g, vx0), f, x0));
  const y = add(y0, minus(mul(g, vy0), f, y0));
  const z = add(z0, minus(mul(g, vz0), f, z0));
  const pull = div(mu, f64x2.sqrt(norm2(x, y, z)));
  const fRate = mul(pull, div(rootG1, r0));
  const gRate = mul(pull, rootG2);
  const vx = sub(vx0, plus(mul(fRate, x0), gRate, vx0));
  const vy = sub(vy0, plus(mul(fRate, y0), gRate, vy0));
  const vz = sub(vz0, plus(mul(fRate, z0), gRate, vz0));

  const depth = add(pull, pull);
  const speed2 = norm2(vx, vy, vz);
  const stretch = div(sub(sub(depth, speed2), binding), add(depth, add(speed2, speed2)));
  const solved = i64x2.bitmask(v128.and(found, f64x2.lt(f64x2.abs(stretch), both(LINEAR_STRETCH))));
  scatter(first, second, 0, plus(x, stretch, x), solved);
  scatter(first, second, 1, plus(y, stretch, y), solved);
  scatter(first, second, 2, plus(z, stretch, z), solved);
  scatter(first, second, 3, plus(vx, stretch, vx), solved);
  scatter(first, second, 4, plus(vy, stretch, vy), solved);
  scatter(first, second, 5, plus(vz, stretch, vz), solved);
  return solved;
}

/** Advances contiguous orbits, each by its own dt. Returns -1, or the index of the first that failed. */
export function driftKeplerBatch(orbits: usize, count: i32): i32 {
  let failure = -1;
  for (let index = 0; index < count; index += 2) {
    const first = orbits + <usize>index * ORBIT_BYTES;
    const second = index + 1 < count ? first + ORBIT_BYTES : first;
    const solved = driftTwo(first, second);
    if (!(solved & 1) && driftKepler(first) !== OK && failure < 0) failure = index;
    if (!(solved & 2) && second !== first && driftKepler(second) !== OK && failure < 0) failure = index + 1;
  }
  return failure;
}
