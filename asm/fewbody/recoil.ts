// The reaction on an outer orbit: it takes up the angular momentum that inner orbits give away.
import { Body, firstOf, isPair, secondOf } from "./body";
import {
  bindingOf,
  distanceOf,
  Motion,
  momentumSquared,
  momentumX,
  momentumY,
  momentumZ,
  Orbit,
  radialProduct,
  squared,
} from "./records";

/** A rounder orbit would move far to take up a slight change of |r × v|², so that change is left out. */
const ROUND_ORBIT: f64 = 0.03;
const SLIGHT_CHANGE: f64 = 1e-6;

/** @inline */
function isSmallerThan(member: Body, length: f64): bool {
  return !isPair(member) || member.mu < member.binding * length;
}

/** A nearly radial orbit has no plane to speak of, and does not recoil. */
export function canRecoil(outer: Body): bool {
  const semiLatusRectum = momentumSquared(outer) / outer.mu;
  return isSmallerThan(firstOf(outer), semiLatusRectum) && isSmallerThan(secondOf(outer), semiLatusRectum);
}

/** Turns an orbit by the least angle that makes (x, y, z) its normal. */
export function tiltOrbit(orbit: Motion, x: f64, y: f64, z: f64): void {
  const ratio = Math.sqrt(squared(x, y, z) / momentumSquared(orbit));
  // For vectors in the old plane, that rotation equals a reflection along the sum of the two normals.
  const bx = x + ratio * momentumX(orbit);
  const by = y + ratio * momentumY(orbit);
  const bz = z + ratio * momentumZ(orbit);
  const scale = 2 / squared(bx, by, bz);
  const ofPosition = scale * (bx * orbit.x + by * orbit.y + bz * orbit.z);
  const ofVelocity = scale * (bx * orbit.vx + by * orbit.vy + bz * orbit.vz);
  orbit.x -= ofPosition * bx;
  orbit.y -= ofPosition * by;
  orbit.z -= ofPosition * bz;
  orbit.vx -= ofVelocity * bx;
  orbit.vy -= ofVelocity * by;
  orbit.vz -= ofVelocity * bz;
}

/**
 * Gives an orbit a new |r × v|, or that of a circle if less, and returns the relative change. The energy,
 * the eccentric anomaly and the direction of r stay: 1 - r/a and r·v both grow with the eccentricity.
 */
export function resizeMomentum(orbit: Orbit, wanted: f64): f64 {
  const mu = orbit.mu;
  const r = distanceOf(orbit);
  const eta = radialProduct(orbit);
  const binding = bindingOf(orbit);
  const h2 = momentumSquared(orbit);
  const eCos = 1 - (r * binding) / mu;
  const e2 = binding > 0 ? eCos * eCos + (binding * eta * eta) / (mu * mu) : 1 - (binding * h2) / (mu * mu);
  let gain = wanted * wanted - h2;
  if (e2 === 0 || (e2 < ROUND_ORBIT * ROUND_ORBIT && Math.abs(gain) < SLIGHT_CHANGE * h2)) return 0;
  if (binding * gain > mu * mu * e2) gain = (mu * mu * e2) / binding;
  const growth = Math.sqrt(Math.max(0, 1 - (binding * gain) / (mu * mu * e2)));
  const stretch = 1 + (gain * eCos) / (mu * e2 * (1 + growth) * r);
  const ofVelocity = Math.sqrt(1 + gain / h2) / stretch;
  const ofPosition = ((growth / stretch - ofVelocity) * eta) / (r * r);
  orbit.vx = ofVelocity * orbit.vx + ofPosition * orbit.x;
  orbit.vy = ofVelocity * orbit.vy + ofPosition * orbit.y;
  orbit.vz = ofVelocity * orbit.vz + ofPosition * orbit.z;
  orbit.x *= stretch;
  orbit.y *= stretch;
  orbit.z *= stretch;
  return Math.abs(gain) / (2 * h2);
}
