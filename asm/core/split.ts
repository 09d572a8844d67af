// The far acceleration of a pair is G m r f. Outside the split radius R, f = 1/r³. Inside, with u = 1 - r²/R²,
// f = (1 + 3u/2 + 15u²/8)/R³. That parabola in r² lies below 1/r³ inside R and above it outside, so f is the lesser.
import { controls } from "./controls";
import { splitTable } from "./layout";

/** The parabola floor + curvature (r² - vertex)², in both lanes. V8 would rebuild constant vectors in a loop. */
@unmanaged
export class SplitConstants {
  one: v128;
  floor: v128;
  curvature: v128;
  vertex: v128;
}

/** @inline */
export function splitConstants(): SplitConstants {
  return changetype<SplitConstants>(splitTable);
}

/** To be called when the split radius has been set. */
export function tabulateSplit(): void {
  const radius = controls().splitRadius;
  const radius2 = radius * radius;
  const split = splitConstants();
  split.one = f64x2.splat(1);
  split.floor = f64x2.splat(0.7 / (radius2 * radius));
  split.curvature = f64x2.splat(1.875 / (radius2 * radius2 * radius2 * radius));
  split.vertex = f64x2.splat(1.4 * radius2);
}

/** @inline */
export function farFactor(distance2: f64): f64 {
  const split = splitConstants();
  const offset = f64x2.sub(f64x2.splat(distance2), split.vertex);
  const inside = f64x2.add(split.floor, f64x2.mul(split.curvature, f64x2.mul(offset, offset)));
  return f64x2.extract_lane(f64x2.pmin(inside, f64x2.splat(1 / (distance2 * Math.sqrt(distance2)))), 0);
}
