import { controls } from "./controls";

/** The far acceleration of a pair is G m r times this: 1/r³ outside the split radius, and smooth inside. @inline */
export function farFactor(distance2: f64): f64 {
  const radius = controls().splitRadius;
  const u = 1 - distance2 / (radius * radius);
  return u > 0 ? (1 + u * (1.5 + 1.875 * u)) / (radius * radius * radius) : 1 / (distance2 * Math.sqrt(distance2));
}

/** The same for two pairs, given their 1/r³. @inline */
export function farFactors(distance2: v128, newton: v128, overRadius2: v128, overRadius3: v128): v128 {
  const u = f64x2.sub(f64x2.splat(1), f64x2.mul(distance2, overRadius2));
  const slope = f64x2.add(f64x2.splat(1.5), f64x2.mul(u, f64x2.splat(1.875)));
  const inside = f64x2.mul(overRadius3, f64x2.add(f64x2.splat(1), f64x2.mul(u, slope)));
  return v128.bitselect(inside, newton, f64x2.gt(u, f64x2.splat(0)));
}
