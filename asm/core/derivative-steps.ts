// The paper's optional criteria (Rantala et al. 2023, sections 3.5.4 to 3.5.6), from the pairs of one level.
import { COMPOSITE, dot, flags, integer, raiseReal, real, setReal, square } from "./columns";
import { controls, status } from "./controls";
import { stepDerivatives, stepGroup, stepNextInGroup, stepRate, stepTopRate } from "./layout";
import { bodyAt, bodyCount } from "./levels";
import { binding, orbitOf, satelliteOf } from "./orbit";
import { pointOf } from "./points";
import { visitPairsInReach } from "./scan";
import { settle } from "./settle";
import { memberWork } from "./work";

@unmanaged
class Vector {
  x: f64;
  y: f64;
  z: f64;

  length(): f64 {
    return Math.sqrt(square(this.x, this.y, this.z));
  }

  /** Adds `factor` times the tidal operator (w - 3 n (n·w)) along r. */
  addTidal(factor: f64, x: f64, y: f64, z: f64, distance2: f64, wx: f64, wy: f64, wz: f64): void {
    const along = (3 * dot(x, y, z, wx, wy, wz)) / distance2;
    this.x += factor * (wx - along * x);
    this.y += factor * (wy - along * y);
    this.z += factor * (wz - along * z);
  }
}

const ACCELERATION: i32 = 0;
const JERK: i32 = 1;
/** The paper's g': the gradient term over the step squared. */
const GRADIENT_TERM: i32 = 2;
/** The relative acceleration of the two sides of a body's outer orbit. */
const PERTURBATION: i32 = 3;

/** These criteria ask for a step of zero where |a| or |v| is zero, so they may shorten a step only this much. */
const GREATEST_SHORTENING: f64 = 64;

/** @inline */
function vectorOf(body: i32, which: i32): Vector {
  return changetype<Vector>(stepDerivatives + <usize>body * 96 + which * 24);
}

function addFirstOrder(body: i32, source: i32): void {
  const a = pointOf(body);
  const b = pointOf(source);
  const x = b.x - a.x;
  const y = b.y - a.y;
  const z = b.z - a.z;
  const distance2 = square(x, y, z) + controls().softening * controls().softening;
  const factor = b.pull / (distance2 * Math.sqrt(distance2));
  const acceleration = vectorOf(body, ACCELERATION);
  acceleration.x += factor * x;
  acceleration.y += factor * y;
  acceleration.z += factor * z;
  vectorOf(body, JERK).addTidal(factor, x, y, z, distance2, b.vx - a.vx, b.vy - a.vy, b.vz - a.vz);
  if (!(flags(body) & COMPOSITE)) return;
  const orbit = orbitOf(satelliteOf(body));
  vectorOf(body, PERTURBATION).addTidal(-factor, x, y, z, distance2, orbit.x, orbit.y, orbit.z);
}

function addGradient(body: i32, source: i32): void {
  const a = pointOf(body);
  const b = pointOf(source);
  const own = vectorOf(body, ACCELERATION);
  const other = vectorOf(source, ACCELERATION);
  const distance2 = square(b.x - a.x, b.y - a.y, b.z - a.z) + controls().softening * controls().softening;
  const factor = b.pull / (24 * distance2 * Math.sqrt(distance2));
  const sum = vectorOf(body, GRADIENT_TERM);
  sum.addTidal(
    factor,
    b.x - a.x,
    b.y - a.y,
    b.z - a.z,
    distance2,
    other.x - own.x,
    other.y - own.y,
    other.z - own.z,
  );
}

function visitFirstOrder(first: i32, second: i32): void {
  addFirstOrder(first, second);
  addFirstOrder(second, first);
}

function visitGradient(first: i32, second: i32): void {
  addGradient(first, second);
  addGradient(second, first);
}

/** The greater of |da/dt|/a and the rate of the eccentricity vector, which unlike de/dt exists at e = 0. */
function orbitChange(body: i32): f64 {
  const o = orbitOf(satelliteOf(body));
  const f = vectorOf(body, PERTURBATION);
  const work = dot(o.vx, o.vy, o.vz, f.x, f.y, f.z);
  const lever = dot(o.x, o.y, o.z, f.x, f.y, f.z);
  const radial = dot(o.x, o.y, o.z, o.vx, o.vy, o.vz);
  const turning2 = square(
    2 * work * o.x - lever * o.vx - radial * f.x,
    2 * work * o.y - lever * o.vy - radial * f.y,
    2 * work * o.z - lever * o.vz - radial * f.z,
  );
  return max(abs((2 * work) / binding(o)), Math.sqrt(turning2)) / o.pull;
}

/** The greater of the relative rates of change of a group's energy and angular momentum, summed over its pairs. */
function groupChange(group: i32): f64 {
  let pull: f64 = 0;
  for (let body = group; body !== 0; body = integer(stepNextInGroup, body)) pull += pointOf(body).pull;
  // Entity 0 is no body, so its record is free.
  const spin = vectorOf(0, 0);
  const torque = vectorOf(0, 1);
  memory.fill(changetype<usize>(spin), 0, 48);
  let energy: f64 = 0;
  let power: f64 = 0;
  for (let first = group; first !== 0; first = integer(stepNextInGroup, first)) {
    for (
      let second = integer(stepNextInGroup, first);
      second !== 0;
      second = integer(stepNextInGroup, second)
    ) {
      const a = pointOf(first);
      const b = pointOf(second);
      const f = vectorOf(first, ACCELERATION);
      const g = vectorOf(second, ACCELERATION);
      const weight = (a.pull * b.pull) / pull;
      const speed2 = square(b.vx - a.vx, b.vy - a.vy, b.vz - a.vz);
      energy += weight * (0.5 * speed2 - pull / Math.sqrt(square(b.x - a.x, b.y - a.y, b.z - a.z)));
      power += weight * dot(b.vx - a.vx, b.vy - a.vy, b.vz - a.vz, g.x - f.x, g.y - f.y, g.z - f.z);
      addCross(spin, weight, b.x - a.x, b.y - a.y, b.z - a.z, b.vx - a.vx, b.vy - a.vy, b.vz - a.vz);
      addCross(torque, weight, b.x - a.x, b.y - a.y, b.z - a.z, g.x - f.x, g.y - f.y, g.z - f.z);
    }
  }
  return max(ratio(abs(power), abs(energy)), ratio(torque.length(), spin.length()));
}

function addCross(sum: Vector, factor: f64, x: f64, y: f64, z: f64, wx: f64, wy: f64, wz: f64): void {
  sum.x += factor * (y * wz - z * wy);
  sum.y += factor * (z * wx - x * wz);
  sum.z += factor * (x * wy - y * wx);
}

/** A rate: zero if nothing changes, whatever the size of the thing. @inline */
function ratio(change: f64, size: f64): f64 {
  return change > 0 ? change / size : 0;
}

function derivativeRate(body: i32): f64 {
  const settings = controls();
  const acceleration = vectorOf(body, ACCELERATION).length();
  let rate: f64 = 0;
  if (settings.jerkEta > 0) rate = ratio(vectorOf(body, JERK).length(), acceleration) / settings.jerkEta;
  if (settings.gradientEta > 0) {
    const point = pointOf(body);
    const gradient = vectorOf(body, GRADIENT_TERM).length();
    const byVelocity = Math.cbrt(ratio(gradient, Math.sqrt(square(point.vx, point.vy, point.vz))));
    rate = max(rate, max(byVelocity, Math.sqrt(ratio(gradient, acceleration))) / settings.gradientEta);
  }
  if (settings.perturbationEta > 0) {
    if (flags(body) & COMPOSITE) rate = max(rate, orbitChange(body) / settings.perturbationEta);
    if (integer(stepGroup, body) === body) rate = max(rate, groupChange(body) / settings.perturbationEta);
  }
  return rate;
}

export function limitStepsByDerivatives(depth: i32): void {
  const count = bodyCount(depth);
  for (let index = 0; index < count; index++) {
    const body = bodyAt(index);
    memory.fill(changetype<usize>(vectorOf(body, 0)), 0, 96);
    pointOf(body).reach = Infinity;
    if (flags(body) & COMPOSITE) settle(body, memberWork());
  }
  visitPairsInReach(depth, visitFirstOrder);
  if (controls().gradientEta > 0) visitPairsInReach(depth, visitGradient);
  for (let index = 0; index < count; index++) {
    const body = bodyAt(index);
    const rate = min(derivativeRate(body), GREATEST_SHORTENING * real(stepRate, body));
    // A deeper level sees only some of the forces, so the paper keeps the top level's step as a cap.
    if (depth === (status().pairs !== 0 ? 1 : 0)) setReal(stepTopRate, body, rate);
    raiseReal(stepRate, body, max(rate, real(stepTopRate, body)));
  }
}
