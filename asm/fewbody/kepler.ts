// Two-body motion in the universal anomaly s, with ds = dt/r (Stumpff; Danby 1992). With Gₙ = sⁿ cₙ(β s²),
// η = r₀·v₀ and ζ = μ - β r₀, Kepler's equation is t = r₀ s + η G₂ + ζ G₃ for every kind of conic.
import { both, high, low } from "./lanes";
import {
  addMotion,
  bindingOf,
  copyMotion,
  distanceOf,
  isFiniteMotion,
  Motion,
  NOT_FINITE,
  OK,
  Orbit,
  periodOf,
  radialProduct,
  STALLED,
  speedSquared,
} from "./records";
import { spareOrbit } from "./scratch";
import { C2_AND_C3, stumpff } from "./stumpff";

/** Half a period changes the eccentric anomaly by less than π + 2. */
export const LARGEST_ANOMALY: f64 = 5.2;
/** The iteration is cubic, so a correction whose relative size squared is below this leaves round-off. */
export const SETTLED: f64 = 1e-11;
/** A linear correction of this relative size is exact to round-off. */
export const LINEAR_STRETCH: f64 = 1e-9;
/** Kepler's equation cancels by exp(2ΔH) on the way in, so a hyperbola goes in legs of this ΔH. */
const HYPERBOLIC_LEG: f64 = 2;
/** A leg that would end within this fraction of |a| is made longer, since a stop there loses precision. */
const DEEP_PERICENTRE: f64 = 0.2;
const LONGER_LEG: f64 = 1.65;
/** Closer to a collision than this fraction of r₀, the separation is mostly round-off. */
const COLLISION: f64 = 1e-12;
const MAXIMUM_LEGS: i32 = 400;
const MAXIMUM_ITERATIONS: i32 = 200;

let g1: f64 = 0;
let g2: f64 = 0;
let g3: f64 = 0;

/** Sets G₁, G₂ and G₃ from their values at s/2. @inline */
function evaluate(binding: f64, anomaly: f64): void {
  const half = 0.5 * anomaly;
  const half2 = half * half;
  const series = stumpff(C2_AND_C3, both(binding * half2));
  const h2 = half2 * low(series);
  const h3 = half2 * half * high(series);
  const h1 = half - binding * h3;
  g1 = 2 * h1 * (1 - binding * h2);
  g2 = 2 * h1 * h1;
  g3 = 2 * (h3 + h1 * h2);
}

/** Moves G₁ and G₂ on by a small step of the anomaly. @inline */
function nudge(binding: f64, step: f64): void {
  const g0 = 1 - binding * g2;
  g2 += step * (g1 + 0.5 * step * g0);
  g1 += step * (g0 - 0.5 * step * binding * g1);
}

/** @inline */
function radiusReached(r0: f64, eta: f64, mu: f64, binding: f64): f64 {
  return r0 + eta * g1 + (mu - binding * r0) * g2;
}

/** Steps off the instant of a collision, by less than the rounding of the time. @inline */
function avoidCollision(r0: f64, eta: f64, mu: f64, binding: f64): void {
  if (radiusReached(r0, eta, mu, binding) < COLLISION * r0)
    nudge(binding, Math.sqrt((8 * COLLISION * r0) / mu));
}

/** Leaves G₁ and G₂ at the root, which lies between 0 and `bound`. Laguerre's method, kept in a bracket. */
function solve(r0: f64, eta: f64, mu: f64, binding: f64, dt: f64, bound: f64): bool {
  const zeta = mu - binding * r0;
  let lower = Math.min(0, bound);
  let upper = Math.max(0, bound);
  const isShort = dt * dt * mu < r0 * r0 * r0;
  let anomaly = isShort || binding <= 0 ? dt / r0 : (dt * binding) / mu;
  for (let iteration = 0; iteration < MAXIMUM_ITERATIONS; iteration++) {
    if (!(anomaly >= lower && anomaly <= upper)) anomaly = 0.5 * (lower + upper);
    evaluate(binding, anomaly);
    const miss = r0 * anomaly + eta * g2 + zeta * g3 - dt;
    const slope = radiusReached(r0, eta, mu, binding);
    const curve = eta * (1 - binding * g2) + zeta * g1;
    const root = Math.sqrt(Math.abs(16 * slope * slope - 20 * miss * curve));
    const step = (-5 * miss) / (slope + root);
    const stiffness = curve * curve + slope * (mu + Math.abs(binding) * slope);
    if (step * step * stiffness < SETTLED * slope * slope) {
      nudge(binding, step);
      return true;
    }
    // Near a collision the slope vanishes, and the time is as good as it can be long before the anomaly.
    if (Math.abs(miss) <= 4 * f64.EPSILON * (Math.abs(r0 * anomaly) + Math.abs(eta * g2))) return true;
    if (miss > 0) upper = anomaly;
    else lower = anomaly;
    if (upper - lower <= 2 * f64.EPSILON * Math.abs(anomaly)) return true;
    anomaly += step;
  }
  return false;
}

/** Gauss's f and g, as increments, which keeps the round-off of a short step small. @inline */
function move(orbit: Orbit, r0: f64, eta: f64): void {
  const f = (-orbit.mu * g2) / r0;
  const g = r0 * g1 + eta * g2;
  const x = orbit.x;
  const y = orbit.y;
  const z = orbit.z;
  orbit.x += f * x + g * orbit.vx;
  orbit.y += f * y + g * orbit.vy;
  orbit.z += f * z + g * orbit.vz;
  const pull = -orbit.mu / distanceOf(orbit);
  const fRate = (pull * g1) / r0;
  const gRate = pull * g2;
  orbit.vx += fRate * x + gRate * orbit.vx;
  orbit.vy += fRate * y + gRate * orbit.vy;
  orbit.vz += fRate * z + gRate * orbit.vz;
}

/**
 * Stretches position and velocity by one factor until β has the given value. That is well conditioned at
 * every phase of every conic, and a second call with the old β undoes it.
 */
export function setBinding(orbit: Orbit, binding: f64): void {
  for (let iteration = 0; iteration < 50; iteration++) {
    const depth = (2 * orbit.mu) / distanceOf(orbit);
    const speed2 = speedSquared(orbit);
    const stretch = Math.max(-0.5, (depth - speed2 - binding) / (depth + 2 * speed2));
    addMotion(orbit, orbit, stretch);
    if (!(Math.abs(stretch) > LINEAR_STRETCH)) return;
  }
}

/** The largest |s| that can be needed on a near-parabolic orbit, where t ≥ μ s³/24. */
function parabolicBound(mu: f64, dt: f64): f64 {
  return Math.cbrt((25 * Math.abs(dt)) / mu);
}

/** Advances an orbit whose β is known, and leaves it with that β. */
export function driftOrbit(orbit: Orbit, binding: f64, dt: f64): i32 {
  if (!Number.isFinite(binding + dt)) return NOT_FINITE;
  const mu = orbit.mu;
  const root = Math.sqrt(Math.abs(binding));
  let left = dt;
  if (binding > 0 && Math.abs(dt) * binding * root > Math.PI * mu) {
    const period = periodOf(mu, binding);
    left -= period * nearest(dt / period);
    // Past 2⁵³ periods the phase is lost in round-off, and any remainder serves.
    left = Math.max(-0.5 * period, Math.min(0.5 * period, left));
  }
  for (let leg = 0; leg < MAXIMUM_LEGS; leg++) {
    const r0 = distanceOf(orbit);
    const eta = radialProduct(orbit);
    let reach = (binding > 0 ? LARGEST_ANOMALY : HYPERBOLIC_LEG) / root;
    if (Math.abs(binding) * r0 < 1e-3 * mu && Math.abs(left * binding) * root < 1e-3 * mu)
      reach = Math.min(reach, parabolicBound(mu, left));
    let bound = copysign(reach, left);
    if (binding < 0) {
      evaluate(binding, bound);
      if (-binding * radiusReached(r0, eta, mu, binding) < DEEP_PERICENTRE * mu) {
        bound *= LONGER_LEG;
        evaluate(binding, bound);
      }
      const legTime = r0 * bound + eta * g2 + (mu - binding * r0) * g3;
      if (Math.abs(legTime) < Math.abs(left)) {
        move(orbit, r0, eta);
        left -= legTime;
        continue;
      }
    }
    if (!solve(r0, eta, mu, binding, left, bound)) return STALLED;
    avoidCollision(r0, eta, mu, binding);
    move(orbit, r0, eta);
    setBinding(orbit, binding);
    return isFiniteMotion(orbit) ? OK : NOT_FINITE;
  }
  return STALLED;
}

/** Advances an orbit in place by its dt, of either sign. On failure it stays as it was and the result is negative. */
export function driftKepler(address: usize): i32 {
  const orbit = changetype<Orbit>(address);
  const saved = changetype<Motion>(spareOrbit);
  if (!(orbit.mu > 0)) return NOT_FINITE;
  copyMotion(saved, orbit);
  const status = driftOrbit(orbit, bindingOf(orbit), orbit.dt);
  if (status !== OK) copyMotion(orbit, saved);
  return status;
}
