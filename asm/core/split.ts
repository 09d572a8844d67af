import { real } from "./columns";
import { controls } from "./controls";
import { farFocus } from "./layout";

/** The far acceleration of a pair is G m r times this: 1/r³ outside the split radius, and smooth inside. @inline */
export function farFactor(distance2: f64): f64 {
  const radius = controls().splitRadius;
  const u = 1 - distance2 / (radius * radius);
  return u > 0 ? (1 + u * (1.5 + 1.875 * u)) / (radius * radius * radius) : 1 / (distance2 * Math.sqrt(distance2));
}

/** @inline */
export function focusWeight(body: i32): f64 {
  return real(farFocus, 2 * body);
}

/** Never less than the focus weight. @inline */
export function aroundWeight(body: i32): f64 {
  return real(farFocus, 2 * body + 1);
}

/** How much of a pair's far force counts as near: all of it between the focus and its surroundings. @inline */
export function focusShare(first: i32, second: i32): f64 {
  return focusWeight(first) * aroundWeight(second) + focusWeight(second) * (aroundWeight(first) - focusWeight(first));
}
