// What a kick does to a body with several stars, beyond the force on its centre of mass.
//
// If the level's step resolves the outer orbit, its two sides are kicked. Otherwise the orbit is averaged: its
// mean quadrupole pulls on the perturber, and the mean tide turns the orbit. An averaged orbit has *mean*
// elements, so the opening kick moves the oscillating part of the tidal energy into the orbit and the closing kick
// takes it out again. Between steps every state is then a true one, whichever way the next step treats the pair.
import { addReal, COMPOSITE, dot, flags, real, setReal, square } from "./columns";
import { controls, GRAVITY } from "./controls";
import { bodyMass, shapeKick, shapeResolved } from "./layout";
import { GRADIENT, OPENING, stepAt } from "./levels";
import {
  binding, enlarge, internalEnergy, joinsTwoStars, listMembers, MEMBER_BYTES, mutualEnergy, orbitOf, outerShare,
  outlineOf, reducedMass, refreshOutline, satelliteOf, settle, tideOf,
} from "./orbit";
import { pointOf, sumOf } from "./points";
import { visitKickedPairsInReach } from "./scan";
import { STEPS_PER_ORBIT } from "./tidal-steps";
import { memberWork, siteWork } from "./work";

@unmanaged
class MemberKick {
  /** The relative acceleration of the two sides, and their displacement for the gradient kick. */
  ax: f64;
  ay: f64;
  az: f64;
  shiftX: f64;
  shiftY: f64;
  shiftZ: f64;
  /** The orbit average of μ r r. */
  xx: f64;
  yy: f64;
  zz: f64;
  xy: f64;
  xz: f64;
  yz: f64;
  /** The tidal energy that the kicked points leave out: as it is now, and averaged over the orbit. */
  trueEnergy: f64;
  meanEnergy: f64;
  resolved: bool;
  /** Whether a pair has needed the orbit in this kick. Until then the numbers above are stale. */
  awake: bool;
}

/** A hand-over that would change the internal energy by more than this is no small correction, and is left out. */
const LARGEST_HAND_OVER: f64 = 0.1;

/** How long the tides of the present pass act: the whole step in its middle (the midpoint rule), and else 0. */
let tideLength: f64 = 0;
let handingOver: bool = false;

/** @inline */
function memberKickOf(body: i32): MemberKick {
  return changetype<MemberKick>(shapeKick + ((<usize>body) << 7));
}

/** @inline */
export function beginMemberKick(body: i32, depth: i32, kick: i32): void {
  const mask = shapeResolved + ((<usize>body) << 3);
  const bit = (<u64>1) << depth;
  if (kick === OPENING) {
    // With some slack, as the period may have shrunk a little since the step was planned.
    const resolved = 0.75 * STEPS_PER_ORBIT * stepAt(depth) <= outlineOf(body).period;
    store<u64>(mask, resolved ? load<u64>(mask) | bit : load<u64>(mask) & ~bit);
  }
  const state = memberKickOf(body);
  state.resolved = (load<u64>(mask) & bit) !== 0;
  state.awake = false;
  pointOf(body).reach = outlineOf(body).reach / GRAVITY;
}

function wake(body: i32): MemberKick {
  const state = memberKickOf(body);
  if (state.awake) return state;
  state.awake = true;
  for (let slot = 0; slot < 14; slot++) setReal(changetype<usize>(state), slot, 0);
  settle(body, memberWork());
  if (!state.resolved) averageQuadrupole(satelliteOf(body), state);
  return state;
}

/** <r r> = a² [(1 - e²) I + 5 e e - j j]/2, with j the angular momentum over that of a circular orbit. */
function averageQuadrupole(satellite: i32, state: MemberKick): void {
  const o = orbitOf(satellite);
  const overAxis = binding(o);
  if (overAxis <= 0) return;
  const radial = dot(o.x, o.y, o.z, o.vx, o.vy, o.vz) / o.pull;
  const along = 1 / Math.sqrt(square(o.x, o.y, o.z)) - overAxis;
  const ex = along * o.x - radial * o.vx;
  const ey = along * o.y - radial * o.vy;
  const ez = along * o.z - radial * o.vz;
  const overCircular = Math.sqrt(overAxis / o.pull);
  const jx = (o.y * o.vz - o.z * o.vy) * overCircular;
  const jy = (o.z * o.vx - o.x * o.vz) * overCircular;
  const jz = (o.x * o.vy - o.y * o.vx) * overCircular;
  const scale = (0.5 * reducedMass(satellite)) / (overAxis * overAxis);
  const round = square(jx, jy, jz);
  state.xx = scale * (round + 5 * ex * ex - jx * jx);
  state.yy = scale * (round + 5 * ey * ey - jy * jy);
  state.zz = scale * (round + 5 * ez * ez - jz * jz);
  state.xy = scale * (5 * ex * ey - jx * jy);
  state.xz = scale * (5 * ex * ez - jx * jz);
  state.yz = scale * (5 * ey * ez - jy * jz);
}

/** @inline */
function push(body: i32, factor: f64, x: f64, y: f64, z: f64): void {
  const sum = sumOf(body);
  sum.x += factor * x;
  sum.y += factor * y;
  sum.z += factor * z;
}

/** The force between a body's mean quadrupole and a perturber at (x, y, z) from it. Returns their energy. */
function pullByQuadrupole(body: i32, perturber: i32, x: f64, y: f64, z: f64): f64 {
  const q = memberKickOf(body);
  const overDistance2 = 1 / square(x, y, z);
  const overDistance3 = overDistance2 * Math.sqrt(overDistance2);
  const qx = dot(q.xx, q.xy, q.xz, x, y, z);
  const qy = dot(q.xy, q.yy, q.yz, x, y, z);
  const qz = dot(q.xz, q.yz, q.zz, x, y, z);
  const along = dot(qx, qy, qz, x, y, z) * overDistance2;
  const trace = q.xx + q.yy + q.zz;
  const radial = 1.5 * trace - 7.5 * along;
  const factor = GRAVITY * overDistance3 * overDistance2;
  const recoil = real(bodyMass, perturber) / real(bodyMass, body);
  push(perturber, factor, 3 * qx + radial * x, 3 * qy + radial * y, 3 * qz + radial * z);
  push(body, -factor * recoil, 3 * qx + radial * x, 3 * qy + radial * y, 3 * qz + radial * z);
  return pointOf(perturber).pull * overDistance3 * (0.5 * trace - 1.5 * along);
}

/** Writes the points that are kicked, like `listMembers`: the two sides of the orbit, or the centre of mass. */
function listSites(body: i32, split: bool, sites: usize): usize {
  const mass = real(bodyMass, body);
  const satellite = satelliteOf(body);
  const orbit = orbitOf(satellite);
  const state = memberKickOf(body);
  const share = split ? outerShare(satellite) : 0;
  const count = split ? 2 : 1;
  for (let side = 0; side < count; side++) {
    const site = sites + side * MEMBER_BYTES;
    const lever = <f64>side - share;
    setReal(site, 0, split ? lever * (orbit.x + state.shiftX) : 0);
    setReal(site, 1, split ? lever * (orbit.y + state.shiftY) : 0);
    setReal(site, 2, split ? lever * (orbit.z + state.shiftZ) : 0);
    setReal(site, 3, mass * (side === 0 ? 1 - share : share));
  }
  return sites + count * MEMBER_BYTES;
}

/** @inline */
function pushSide(body: i32, factor: f64, x: f64, y: f64, z: f64): void {
  const state = memberKickOf(body);
  state.ax += factor * x;
  state.ay += factor * y;
  state.az += factor * z;
}

/** Replaces the force between two centres of mass by the forces between the sites in `siteWork`. */
function pullSites(first: i32, second: i32, middle: usize, end: usize, x: f64, y: f64, z: f64): void {
  const start = siteWork();
  const distance2 = square(x, y, z);
  const newton = 1 / (distance2 * Math.sqrt(distance2));
  push(first, -newton * pointOf(second).pull, x, y, z);
  push(second, newton * pointOf(first).pull, x, y, z);
  for (let a = start; a < middle; a += MEMBER_BYTES) {
    for (let b = middle; b < end; b += MEMBER_BYTES) {
      const dx = x + real(b, 0) - real(a, 0);
      const dy = y + real(b, 1) - real(a, 1);
      const dz = z + real(b, 2) - real(a, 2);
      const gap2 = square(dx, dy, dz);
      const factor = GRAVITY / (gap2 * Math.sqrt(gap2));
      const force = factor * real(a, 3) * real(b, 3);
      push(first, force / real(bodyMass, first), dx, dy, dz);
      push(second, -force / real(bodyMass, second), dx, dy, dz);
      if (middle - start > MEMBER_BYTES) pushSide(first, (a === start ? -factor : factor) * real(b, 3), dx, dy, dz);
      if (end - middle > MEMBER_BYTES) pushSide(second, (b === middle ? factor : -factor) * real(a, 3), dx, dy, dz);
    }
  }
}

/** Books the energy between the two bodies' stars that their sites leave out, each body's own part to itself. */
function bookHiddenEnergy(first: i32, second: i32, firstHides: bool, secondHides: bool, middle: usize, end: usize): void {
  const a = pointOf(first);
  const b = pointOf(second);
  const x = b.x - a.x;
  const y = b.y - a.y;
  const z = b.z - a.z;
  const stars = memberWork();
  const firstEnd = firstHides ? listMembers(first, satelliteOf(first), 0, 0, 0, stars) : stars;
  const plain = mutualEnergy(siteWork(), middle, middle, end, x, y, z);
  const half = firstHides ? mutualEnergy(stars, firstEnd, middle, end, x, y, z) : plain;
  if (firstHides) memberKickOf(first).trueEnergy += half - plain;
  if (!secondHides) return;
  const secondEnd = listMembers(second, satelliteOf(second), 0, 0, 0, firstEnd);
  const whole = mutualEnergy(firstHides ? stars : siteWork(), firstHides ? firstEnd : middle, firstEnd, secondEnd, x, y, z);
  memberKickOf(second).trueEnergy += whole - half;
}

/** Adds the near part of a perturber's tide: Newton's unless the members feel that already, less the far part. */
function gatherTide(body: i32, pull: f64, x: f64, y: f64, z: f64, newtonian: bool): void {
  const distance2 = square(x, y, z);
  const overRadius2 = 1 / (controls().splitRadius * controls().splitRadius);
  const u = 1 - distance2 * overRadius2;
  if (u <= 0 && newtonian) return;
  // For an acceleration G m r f(r²), the tensor is -G m (f I + 2 f' r r).
  const newton = 1 / (distance2 * Math.sqrt(distance2));
  const overRadius3 = overRadius2 * Math.sqrt(overRadius2);
  const farRound = u > 0 ? (1 + u * (1.5 + 1.875 * u)) * overRadius3 : newton;
  const farAlong = u > 0 ? (3 + 7.5 * u) * overRadius3 * overRadius2 : (3 * newton) / distance2;
  const round = tideLength * pull * ((newtonian ? newton : 0) - farRound);
  const along = tideLength * pull * ((newtonian ? (3 * newton) / distance2 : 0) - farAlong);
  const tide = tideOf(body);
  addReal(tide, 0, along * x * x - round);
  addReal(tide, 1, along * y * y - round);
  addReal(tide, 2, along * z * z - round);
  addReal(tide, 3, along * x * y);
  addReal(tide, 4, along * x * z);
  addReal(tide, 5, along * y * z);
}

/** @inline */
function feels(body: i32, perturber: i32, distance6: f64): bool {
  const volume = outlineOf(body).reach * real(bodyMass, perturber);
  return (flags(body) & COMPOSITE) !== 0 && volume * volume > distance6;
}

function kickPair(first: i32, second: i32): void {
  const a = pointOf(first);
  const b = pointOf(second);
  const x = b.x - a.x;
  const y = b.y - a.y;
  const z = b.z - a.z;
  const distance2 = square(x, y, z);
  const firstFeels = feels(first, second, distance2 * distance2 * distance2);
  const secondFeels = feels(second, first, distance2 * distance2 * distance2);
  const firstSplit = firstFeels && wake(first).resolved;
  const secondSplit = secondFeels && wake(second).resolved;
  if (tideLength > 0 && flags(first) & COMPOSITE) gatherTide(first, b.pull, x, y, z, !firstSplit);
  if (tideLength > 0 && flags(second) & COMPOSITE) gatherTide(second, a.pull, x, y, z, !secondSplit);
  if (!firstFeels && !secondFeels) return;

  if (firstFeels && !firstSplit) memberKickOf(first).meanEnergy += pullByQuadrupole(first, second, x, y, z);
  if (secondFeels && !secondSplit) memberKickOf(second).meanEnergy += pullByQuadrupole(second, first, -x, -y, -z);
  const firstHides = handingOver && firstFeels && !(firstSplit && joinsTwoStars(satelliteOf(first)));
  const secondHides = handingOver && secondFeels && !(secondSplit && joinsTwoStars(satelliteOf(second)));
  if (!(firstSplit || secondSplit || firstHides || secondHides)) return;
  const middle = listSites(first, firstSplit, siteWork());
  const end = listSites(second, secondSplit, middle);
  if (firstSplit || secondSplit) pullSites(first, second, middle, end, x, y, z);
  if (firstHides || secondHides) bookHiddenEnergy(first, second, firstHides, secondHides, middle, end);
}

/** Adds to the sums what the point-mass kernels leave out. `last` is false for the pass that only displaces. */
export function accelerateMembers(depth: i32, kick: i32, last: bool): void {
  tideLength = kick === GRADIENT && last ? stepAt(depth) : 0;
  handingOver = kick !== GRADIENT;
  visitKickedPairsInReach(depth, kickPair);
}

/** A tide G m/d³ turns a body's orbit in a top-level step by this times the tide, in units of what is negligible. @inline */
export function tidalReach(body: i32): f64 {
  return (outlineOf(body).period * controls().farStep) / (2 * Math.PI * controls().tuneI);
}

/** @inline */
export function displaceMembers(body: i32, reach: f64): void {
  const state = memberKickOf(body);
  state.shiftX = reach * state.ax;
  state.shiftY = reach * state.ay;
  state.shiftZ = reach * state.az;
  state.ax = 0;
  state.ay = 0;
  state.az = 0;
  // The next pass gathers tides, which matter further out.
  pointOf(body).reach = max(pointOf(body).reach, tidalReach(body));
}

export function finishMemberKick(body: i32, kick: i32, length: f64): void {
  const state = memberKickOf(body);
  if (!state.awake) return;
  const orbit = orbitOf(satelliteOf(body));
  orbit.vx += length * state.ax;
  orbit.vy += length * state.ay;
  orbit.vz += length * state.az;
  if (kick === OPENING) handOver(body, state.trueEnergy, state.meanEnergy);
  else if (kick !== GRADIENT) handOver(body, state.meanEnergy, state.trueEnergy);
  if (kick !== GRADIENT) refreshOutline(body);
}

/** Enlarges a body by λ, so that E/λ + λ² after = E + before: tidal energies grow as the square of the size. */
function handOver(body: i32, before: f64, after: f64): void {
  if (before === after) return;
  const energy = internalEnergy(body, satelliteOf(body), memberWork());
  if (abs(before) + abs(after) > -LARGEST_HAND_OVER * energy) return;
  let factor: f64 = 1;
  for (let pass = 0; pass < 4; pass++) factor = energy / (energy + before - after * factor * factor);
  enlarge(satelliteOf(body), factor);
}
