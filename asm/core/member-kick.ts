// What a kick does to a body with several stars, beyond the force on its centre of mass.
//
// If the outer orbit is disturbed and the step resolves it, its two sides are kicked. Otherwise the orbit is
// averaged: its mean quadrupole pulls on the perturber, and the mean tide turns the orbit. An averaged orbit has
// *mean* elements, so the opening kick moves the oscillating part of the tidal energy into the orbit and the closing
// kick takes it out again. Between steps every state is then a true one, however the next step treats the pair.
import { DISTURBED, dot, flags, setReal, square } from "./columns";
import { GRAVITY } from "./controls";
import { shapeKick, shapeResolved } from "./layout";
import { GRADIENT, OPENING, stepAt } from "./levels";
import {
  binding,
  internalEnergy,
  orbitOf,
  outlineOf,
  reducedMass,
  refreshOutline,
  satelliteOf,
} from "./orbit";
import { pointOf } from "./points";
import { enlarge, isStrained, settle } from "./settle";
import { STEPS_PER_ORBIT } from "./tidal-steps";
import { memberWork } from "./work";

@unmanaged
export class MemberKick {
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
/** Radians in a top-level step. A tide that turns an orbit by less is left out. */
const NEGLIGIBLE_TURN: f64 = 1e-7;

/** @inline */
export function memberKickOf(body: i32): MemberKick {
  return changetype<MemberKick>(shapeKick + ((<usize>body) << 7));
}

/** @inline */
export function beginMemberKick(body: i32, depth: i32, kick: i32): void {
  const mask = shapeResolved + ((<usize>body) << 3);
  const bit = (<u64>1) << depth;
  if (kick === OPENING) {
    // With some slack, as the period may have shrunk a little since the step was planned.
    const short = 0.75 * STEPS_PER_ORBIT * stepAt(depth) <= outlineOf(body).period;
    const resolved = short && ((flags(body) & DISTURBED) !== 0 || isStrained(body));
    store<u64>(mask, resolved ? load<u64>(mask) | bit : load<u64>(mask) & ~bit);
  }
  const state = memberKickOf(body);
  state.resolved = (load<u64>(mask) & bit) !== 0;
  state.awake = false;
  pointOf(body).reach = outlineOf(body).reach / GRAVITY;
}

export function wake(body: i32): MemberKick {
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

/** A tide G m/d³ turns a body's orbit by more than is negligible if this times it exceeds 1. @inline */
export function tidalReach(body: i32): f64 {
  return (outlineOf(body).period * stepAt(0)) / (2 * Math.PI * NEGLIGIBLE_TURN);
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
  if (!state.resolved) state.awake = false;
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
  if (isStrained(body)) {
    addKineticEnergy(satelliteOf(body), before - after);
    return;
  }
  const energy = internalEnergy(body, satelliteOf(body), memberWork());
  if (abs(before) + abs(after) > -LARGEST_HAND_OVER * energy) return;
  let factor: f64 = 1;
  for (let pass = 0; pass < 4; pass++) factor = energy / (energy + before - after * factor * factor);
  enlarge(satelliteOf(body), factor);
}

function addKineticEnergy(satellite: i32, energy: f64): void {
  const orbit = orbitOf(satellite);
  const kinetic = 0.5 * reducedMass(satellite) * square(orbit.vx, orbit.vy, orbit.vz);
  if (abs(energy) >= LARGEST_HAND_OVER * kinetic) return;
  const factor = Math.sqrt(1 + energy / kinetic);
  orbit.vx *= factor;
  orbit.vy *= factor;
  orbit.vz *= factor;
}
