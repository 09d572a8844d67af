// The tide of a companion on a Kepler orbit, T = G m (3 R̂R̂ - 1)/R³, integrated over time in closed form.
import { both, high } from "./lanes";
import {
  distanceOf,
  Impulse,
  Motion,
  momentumSquared,
  momentumX,
  momentumY,
  momentumZ,
  Orbit,
  radialProduct,
  TWO_PI,
} from "./records";
import { arcImpulse } from "./scratch";
import { C3, stumpff } from "./stumpff";

/** Below this angle an arc counts as a straight radial line. */
const SMALLEST_ANGLE: f64 = 1e-7;

const impulse: Impulse = changetype<Impulse>(arcImpulse);

/** @inline */
function setIsotropic(value: f64): void {
  impulse.xx = value;
  impulse.yy = value;
  impulse.zz = value;
  impulse.xy = 0;
  impulse.xz = 0;
  impulse.yz = 0;
}

/** Adds k (a bᵀ + b aᵀ)/2. @inline */
function addProduct(k: f64, ax: f64, ay: f64, az: f64, bx: f64, by: f64, bz: f64): void {
  impulse.xx += k * ax * bx;
  impulse.yy += k * ay * by;
  impulse.zz += k * az * bz;
  impulse.xy += 0.5 * k * (ax * by + ay * bx);
  impulse.xz += 0.5 * k * (ax * bz + az * bx);
  impulse.yz += 0.5 * k * (ay * bz + az * by);
}

/** @inline */
function addSquare(k: f64, x: f64, y: f64, z: f64): void {
  addProduct(k, x, y, z, x, y, z);
}

/** The impulse over a time of many orbits: ⟨T⟩ = G m (1 - 3 n̂n̂)/(2b³), with b the semi-minor axis. */
export function impulseOfOrbits(orbit: Orbit, binding: f64, source: f64, dt: f64): Impulse {
  const momentum2 = momentumSquared(orbit);
  const minor2 = momentum2 / binding;
  const strength = (0.5 * source * dt) / (minor2 * Math.sqrt(minor2));
  setIsotropic(strength);
  addSquare((-3 * strength) / momentum2, momentumX(orbit), momentumY(orbit), momentumZ(orbit));
  return impulse;
}

/**
 * The impulse over less than one turn, from a source G m. With φ the angle from the start,
 * dt/R³ = dφ/(hR) and 1/R = cos φ/R₀ - (Ṙ₀/h) sin φ + (μ/h²)(1 - cos φ).
 */
export function impulseOfArc(start: Motion, end: Orbit, source: f64, dt: f64): Impulse {
  const r0 = distanceOf(start);
  const r1 = distanceOf(end);
  const h = Math.sqrt(momentumSquared(start));
  const outward = radialProduct(start) / r0;
  const ax = start.x / r0;
  const ay = start.y / r0;
  const az = start.z / r0;
  const bx = ((start.vx - outward * ax) * r0) / h;
  const by = ((start.vy - outward * ay) * r0) / h;
  const bz = ((start.vz - outward * az) * r0) / h;
  const cos = (end.x * ax + end.y * ay + end.z * az) / r1;
  // Without its radial part, or the rounding of b on a nearly radial orbit would pass for an angle.
  const sin = (end.x / r1 - cos * ax) * bx + (end.y / r1 - cos * ay) * by + (end.z / r1 - cos * az) * bz;
  if (cos > 0 && !(Math.abs(sin) > SMALLEST_ANGLE)) {
    const strength = (0.5 * source * dt * (r0 + r1)) / (r0 * r0 * r1 * r1);
    setIsotropic(-strength);
    addSquare(3 * strength, ax, ay, az);
    return impulse;
  }
  const angle = Math.atan2(sin, cos) + (sin < 0 ? TWO_PI : 0);
  const versine = cos > 0 ? (sin * sin) / (1 + cos) : 1 - cos;
  const excess = angle < 2 ? angle * angle * angle * high(stumpff(C3, both(angle * angle))) : angle - sin;
  const ofCos = source / (h * r0);
  const ofSin = (-source * outward) / (h * h);
  const ofVersine = (source * end.mu) / (h * h * h);
  const sinCube = (sin * sin * sin) / 3;
  const versine2 = versine * versine;
  const versineCube = (versine2 * versine) / 3;
  const whole = ofCos * sin + ofSin * versine + ofVersine * excess;
  const withSin2 =
    ofCos * sinCube +
    ofSin * (versine2 - versineCube) +
    ofVersine * (0.5 * (excess + sin * versine) - sinCube);
  const withSinCos =
    ofCos * (versine - versine2 + versineCube) + ofSin * sinCube + ofVersine * (0.5 * versine2 - versineCube);
  setIsotropic(-whole);
  addSquare(3 * (whole - withSin2), ax, ay, az);
  addSquare(3 * withSin2, bx, by, bz);
  addProduct(6 * withSinCos, ax, ay, az, bx, by, bz);
  return impulse;
}
