// Two bodies on a tight orbit become one.
import { integer, real, setInteger, setReal, square } from "./columns";
import { GRAVITY } from "./controls";
import {
  bodyMass,
  bodyVx,
  bodyVy,
  bodyVz,
  bodyX,
  bodyY,
  bodyZ,
  orbitInner,
  orbitMass,
  starPrimary,
  starSatellite,
} from "./layout";
import { KEEPING_FACTOR, orbitOf, outerShare, pairingRadius, satelliteOf } from "./orbit";

export function placeBody(body: i32, x: f64, y: f64, z: f64, vx: f64, vy: f64, vz: f64): void {
  setReal(bodyX, body, x);
  setReal(bodyY, body, y);
  setReal(bodyZ, body, z);
  setReal(bodyVx, body, vx);
  setReal(bodyVy, body, vy);
  setReal(bodyVz, body, vz);
}

/** Moves a body by a multiple of an orbit's relative coordinates. */
export function moveAlong(body: i32, satellite: i32, factor: f64): void {
  const orbit = orbitOf(satellite);
  placeBody(
    body,
    real(bodyX, body) + factor * orbit.x,
    real(bodyY, body) + factor * orbit.y,
    real(bodyZ, body) + factor * orbit.z,
    real(bodyVx, body) + factor * orbit.vx,
    real(bodyVy, body) + factor * orbit.vy,
    real(bodyVz, body) + factor * orbit.vz,
  );
}

export function setOrbit(
  satellite: i32,
  primary: i32,
  x: f64,
  y: f64,
  z: f64,
  vx: f64,
  vy: f64,
  vz: f64,
): void {
  const orbit = orbitOf(satellite);
  orbit.x = x;
  orbit.y = y;
  orbit.z = z;
  orbit.vx = vx;
  orbit.vy = vy;
  orbit.vz = vz;
  orbit.pull = GRAVITY * (real(bodyMass, primary) + real(bodyMass, satellite));
  orbit.lag = 0;
  setReal(orbitMass, satellite, real(bodyMass, satellite));
}

export function attach(satellite: i32, primary: i32): void {
  setInteger(orbitInner, satellite, satelliteOf(primary));
  setInteger(starSatellite, primary, satellite);
  setInteger(starPrimary, satellite, primary);
  setReal(bodyMass, primary, real(bodyMass, primary) + real(bodyMass, satellite));
}

/** Whether one orbited the other when the group was last rebuilt. */
export function werePaired(first: i32, second: i32): bool {
  return integer(starPrimary, second) === first || integer(starPrimary, first) === second;
}

/** The widest orbit on which two bodies are one. */
export function widestOrbit(first: i32, second: i32): f64 {
  return (
    (werePaired(first, second) ? KEEPING_FACTOR : 1) *
    pairingRadius(real(bodyMass, first), real(bodyMass, second))
  );
}

function spread2(body: i32): f64 {
  const orbit = orbitOf(satelliteOf(body));
  return satelliteOf(body) === 0 ? 0 : square(orbit.x, orbit.y, orbit.z);
}

/** 1/a of two bodies, if they are bound tightly enough to be one, and else 0. */
export function pairBinding(first: i32, second: i32): f64 {
  const distance2 = square(
    real(bodyX, second) - real(bodyX, first),
    real(bodyY, second) - real(bodyY, first),
    real(bodyZ, second) - real(bodyZ, first),
  );
  const speed2 = square(
    real(bodyVx, second) - real(bodyVx, first),
    real(bodyVy, second) - real(bodyVy, first),
    real(bodyVz, second) - real(bodyVz, first),
  );
  // A body in between another's two sides is not on an orbit about them.
  if (distance2 < max(spread2(first), spread2(second))) return 0;
  const overAxis =
    2 / Math.sqrt(distance2) - speed2 / (GRAVITY * (real(bodyMass, first) + real(bodyMass, second)));
  return overAxis > 1 / widestOrbit(first, second) ? overAxis : 0;
}

/** Makes one body of two, led by the heavier, which is returned. */
export function mergeBodies(first: i32, second: i32): i32 {
  const difference = real(bodyMass, first) - real(bodyMass, second);
  const primary = difference > 0 || (difference === 0 && first < second) ? first : second;
  const satellite = first + second - primary;
  setOrbit(
    satellite,
    primary,
    real(bodyX, satellite) - real(bodyX, primary),
    real(bodyY, satellite) - real(bodyY, primary),
    real(bodyZ, satellite) - real(bodyZ, primary),
    real(bodyVx, satellite) - real(bodyVx, primary),
    real(bodyVy, satellite) - real(bodyVy, primary),
    real(bodyVz, satellite) - real(bodyVz, primary),
  );
  moveAlong(primary, satellite, outerShare(satellite));
  attach(satellite, primary);
  return primary;
}
