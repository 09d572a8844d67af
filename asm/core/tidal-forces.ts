// The forces and tidal energies between a body with several stars and a perturber. member-kick.ts applies them.
import { addReal, COMPOSITE, dot, flags, real, setReal, square } from "./columns";
import { controls, GRAVITY } from "./controls";
import { bodyMass } from "./layout";
import { GRADIENT, stepAt } from "./levels";
import { memberKickOf, wake } from "./member-kick";
import {
  joinsTwoStars,
  listMembers,
  MEMBER_BYTES,
  mutualEnergy,
  orbitOf,
  outerShare,
  outlineOf,
  satelliteOf,
  tideOf,
} from "./orbit";
import { pointOf, sumOf } from "./points";
import { visitKickedPairsInReach } from "./scan";
import { memberWork, siteWork } from "./work";

/**
 * How long the tides of the present pass act. They all act in the middle of the step; one that is felt acts half in
 * each pass of the gradient kick, so that the quadrupole which pulls back is that of the middle too.
 */
let feltTideLength: f64 = 0;
let faintTideLength: f64 = 0;
let handingOver: bool = false;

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
      if (middle - start > MEMBER_BYTES)
        pushSide(first, (a === start ? -factor : factor) * real(b, 3), dx, dy, dz);
      if (end - middle > MEMBER_BYTES)
        pushSide(second, (b === middle ? factor : -factor) * real(a, 3), dx, dy, dz);
    }
  }
}

/** Books the energy between the two bodies' stars that their sites leave out, each body's own part to itself. */
function bookHiddenEnergy(
  first: i32,
  second: i32,
  firstHides: bool,
  secondHides: bool,
  middle: usize,
  end: usize,
): void {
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
  const whole = mutualEnergy(
    firstHides ? stars : siteWork(),
    firstHides ? firstEnd : middle,
    firstEnd,
    secondEnd,
    x,
    y,
    z,
  );
  memberKickOf(second).trueEnergy += whole - half;
}

/** Adds the near part of a perturber's tide: Newton's unless the members feel that already, less the far part. */
function gatherTide(body: i32, pull: f64, x: f64, y: f64, z: f64, felt: bool): void {
  const tideLength = felt ? feltTideLength : faintTideLength;
  if (tideLength === 0) return;
  const newtonian = !(felt && memberKickOf(body).resolved);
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
  if (flags(first) & COMPOSITE) gatherTide(first, b.pull, x, y, z, firstFeels);
  if (flags(second) & COMPOSITE) gatherTide(second, a.pull, x, y, z, secondFeels);
  if (!firstFeels && !secondFeels) return;

  if (firstFeels && !firstSplit) memberKickOf(first).meanEnergy += pullByQuadrupole(first, second, x, y, z);
  if (secondFeels && !secondSplit)
    memberKickOf(second).meanEnergy += pullByQuadrupole(second, first, -x, -y, -z);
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
  feltTideLength = kick === GRADIENT ? 0.5 * stepAt(depth) : 0;
  faintTideLength = kick === GRADIENT && last ? stepAt(depth) : 0;
  handingOver = kick !== GRADIENT;
  visitKickedPairsInReach(depth, kickPair);
}
