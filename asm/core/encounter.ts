import { dot, square } from "./columns";
import { controls } from "./controls";
import { pointOf } from "./points";
import { siteWork } from "./work";

/** The relative motion of two bodies. */
@unmanaged
export class Encounter {
  distance: f64;
  speed2: f64;
  /** r·v */
  radial: f64;
  /** The square of r × v. */
  momentum2: f64;
  /** G(m1 + m2) */
  pull: f64;
  /** 1/a */
  binding: f64;
}

/** From the points of a planning pass. The record is overwritten by the next call. @inline */
export function encounterOf(first: i32, second: i32): Encounter {
  const a = pointOf(first);
  const b = pointOf(second);
  const encounter = changetype<Encounter>(siteWork());
  const distance2 = square(b.x - a.x, b.y - a.y, b.z - a.z) + controls().softening * controls().softening;
  encounter.distance = Math.sqrt(distance2);
  encounter.speed2 = square(b.vx - a.vx, b.vy - a.vy, b.vz - a.vz);
  encounter.radial = dot(b.x - a.x, b.y - a.y, b.z - a.z, b.vx - a.vx, b.vy - a.vy, b.vz - a.vz);
  encounter.momentum2 = max(0, distance2 * encounter.speed2 - encounter.radial * encounter.radial);
  encounter.pull = a.pull + b.pull;
  encounter.binding = 2 / encounter.distance - encounter.speed2 / encounter.pull;
  return encounter;
}
