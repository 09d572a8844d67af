// Turns the units that the solver returns into bodies: tight bound pairs, and pairs of those, become one body.
import { FORMER, flags, integer, real, setFlags, setInteger, setReal, square } from "./columns";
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
  shapeResolved,
  starMass,
  starPrimary,
  starSatellite,
  stepGroup,
  stepNextInGroup,
} from "./layout";
import { addBodyLike, removeBody } from "./membership";
import {
  binding,
  clearTide,
  KEEPING_FACTOR,
  orbitOf,
  outerShare,
  pairingRadius,
  refreshOutline,
  satelliteOf,
} from "./orbit";
import { GroupJob, UNIT_BYTES, Unit } from "./unit";
import { batchWork, LARGEST_GROUP } from "./work";

/** The bodies made so far. Until the end their columns are in the job's frame. @inline */
function pieces(): usize {
  return batchWork();
}

/** The group's former bodies, each followed by its former outermost satellite. @inline */
function formers(): usize {
  return batchWork() + 4 * <usize>LARGEST_GROUP;
}

function placeBody(body: i32, x: f64, y: f64, z: f64, vx: f64, vy: f64, vz: f64): void {
  setReal(bodyX, body, x);
  setReal(bodyY, body, y);
  setReal(bodyZ, body, z);
  setReal(bodyVx, body, vx);
  setReal(bodyVy, body, vy);
  setReal(bodyVz, body, vz);
}

/** Moves a body by a multiple of an orbit's relative coordinates. */
function moveAlong(body: i32, satellite: i32, factor: f64): void {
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

function setOrbit(satellite: i32, primary: i32, x: f64, y: f64, z: f64, vx: f64, vy: f64, vz: f64): void {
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

function attach(satellite: i32, primary: i32): void {
  setInteger(orbitInner, satellite, satelliteOf(primary));
  setInteger(starSatellite, primary, satellite);
  setInteger(starPrimary, satellite, primary);
  setReal(bodyMass, primary, real(bodyMass, primary) + real(bodyMass, satellite));
}

/** The widest orbit on which two pieces are one body. */
function widestOrbit(first: i32, second: i32): f64 {
  const paired = integer(starPrimary, second) === first || integer(starPrimary, first) === second;
  return (paired ? KEEPING_FACTOR : 1) * pairingRadius(real(bodyMass, first), real(bodyMass, second));
}

function placeStar(star: i32, unit: Unit): void {
  setReal(bodyMass, star, real(starMass, star));
  setInteger(starSatellite, star, 0);
  placeBody(star, unit.x, unit.y, unit.z, unit.vx, unit.vy, unit.vz);
}

/** Returns the new number of pieces. */
function addUnit(unit: Unit, count: i32): i32 {
  const first = <i32>unit.first;
  const second = <i32>unit.second;
  placeStar(first, unit);
  setInteger(pieces(), count, first);
  if (unit.secondMass === 0) return count + 1;
  placeStar(second, unit);
  setOrbit(second, first, unit.rx, unit.ry, unit.rz, unit.rvx, unit.rvy, unit.rvz);
  if (binding(orbitOf(second)) > 1 / widestOrbit(first, second)) {
    attach(second, first);
    return count + 1;
  }
  moveAlong(first, second, -outerShare(second));
  moveAlong(second, second, 1 - outerShare(second));
  setInteger(pieces(), count + 1, second);
  return count + 2;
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

/** Merges the most tightly bound two of the pieces, if any qualify. */
function mergeTightest(count: i32): bool {
  let tightest: f64 = 0;
  let earlier = 0;
  let later = 0;
  for (let a = 0; a < count; a++) {
    for (let b = a + 1; b < count; b++) {
      const overAxis = pairBinding(integer(pieces(), a), integer(pieces(), b));
      if (overAxis <= tightest) continue;
      tightest = overAxis;
      earlier = a;
      later = b;
    }
  }
  if (tightest === 0) return false;
  setInteger(pieces(), earlier, mergeBodies(integer(pieces(), earlier), integer(pieces(), later)));
  setInteger(pieces(), later, integer(pieces(), count - 1));
  return true;
}

/** The new bodies stay one group until the step ends, and take the former ones' places in all open levels. */
export function rebuildGroup(job: GroupJob, depth: i32): void {
  let formerCount = 0;
  for (let body = job.group; body !== 0; body = integer(stepNextInGroup, body)) {
    setFlags(body, flags(body) | FORMER);
    setInteger(formers(), formerCount++, body);
    setInteger(formers(), formerCount++, satelliteOf(body));
  }
  let count = 0;
  for (let index = 0; index < job.count; index++)
    count = addUnit(changetype<Unit>(job.units + index * UNIT_BYTES), count);
  while (mergeTightest(count)) count--;

  for (let index = 0; index < count; index++) {
    const body = integer(pieces(), index);
    placeBody(
      body,
      job.x + real(bodyX, body),
      job.y + real(bodyY, body),
      job.z + real(bodyZ, body),
      job.vx + real(bodyVx, body),
      job.vy + real(bodyVy, body),
      job.vz + real(bodyVz, body),
    );
    setInteger(starPrimary, body, 0);
    setInteger(stepGroup, body, integer(pieces(), 0));
    setInteger(stepNextInGroup, body, index + 1 < count ? integer(pieces(), index + 1) : 0);
    refreshOutline(body);
    if (flags(body) & FORMER) continue;
    addBodyLike(body, job.group, depth);
    renew(body);
  }
  for (let index = 0; index < formerCount; index += 2) {
    const body = integer(formers(), index);
    setFlags(body, flags(body) & ~FORMER);
    if (integer(starPrimary, body) !== 0) removeBody(body, depth);
    else if (satelliteOf(body) !== integer(formers(), index + 1)) renew(body);
  }
}

/** A new orbit has true elements, not mean ones, so the kicks still to come in open steps act on its members. */
function renew(body: i32): void {
  store<u64>(shapeResolved + ((<usize>body) << 3), u64.MAX_VALUE);
  clearTide(body);
}
