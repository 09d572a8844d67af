// The neighbour graph of a level, and its connected components (Rantala et al. 2023, section 3.4).
import { CLOSE, COMPOSITE, flags, integer, raiseReal, real, setInteger, setReal } from "./columns";
import { controls, status } from "./controls";
import { Encounter, encounterOf } from "./encounter";
import { bodyMass, stepGroup, stepNextInGroup, stepRate } from "./layout";
import { bodyAt, bodyCount, stepAt } from "./levels";
import { needsSolver, outlineOf, pairingRadius, tidalVolume } from "./orbit";
import { pairRate } from "./pair-rate";
import { visitClosePairs } from "./scan";
import { energyBoost, noteSensitivity } from "./tidal-steps";
import { FURTHEST_TIE, rateConstants } from "./timestep";

let levelStep: f64 = 0;

/** A body is always a neighbour of a binary within this many of its apocentres, besides the subsystem radius. */
const TIED_SIZES: f64 = 3;
/** Links for tides and fly-bys are a matter of accuracy alone, and do not make a group of more bodies than this. */
const LARGEST_CHOSEN_GROUP: i32 = 8;

/** @inline */
function sizeOf(body: i32): f64 {
  return flags(body) & COMPOSITE ? outlineOf(body).size : 0;
}

/** The distance at which a perturber reaches the link limit: from there the solver does better than kicks. */
function tidalTie(body: i32, perturber: i32): f64 {
  if (!(flags(body) & COMPOSITE)) return 0;
  const size = sizeOf(body);
  const distance = Math.cbrt((tidalVolume(body) * real(bodyMass, perturber)) / controls().linkLimit);
  return min(FURTHEST_TIE * size, max(TIED_SIZES * size, distance));
}

/** How many bodies are in a body's group, or 0 if it is in none. */
export function groupSize(body: i32): i32 {
  let size = 0;
  for (let member = integer(stepGroup, body); member !== 0; member = integer(stepNextInGroup, member)) size++;
  return size;
}

/** Near each other, or on a tight orbit, or about to pass close within this step. */
function areNeighbours(first: i32, second: i32, encounter: Encounter): bool {
  const settings = controls();
  const radius = pairingRadius(real(bodyMass, first), real(bodyMass, second));
  if (encounter.distance < radius + TIED_SIZES * (sizeOf(first) + sizeOf(second))) return true;
  if (encounter.binding * radius > 1) return true;
  if (max(1, groupSize(first)) + max(1, groupSize(second)) > LARGEST_CHOSEN_GROUP) return false;
  const tie = radius + tidalTie(first, second) + tidalTie(second, first);
  if (encounter.distance < tie) return true;
  if (radius === 0 || encounter.radial >= 0 || encounter.distance > settings.flyByRadius) return false;
  if (settings.flyByFactor * encounter.distance >= Math.sqrt(encounter.speed2) * levelStep) return false;
  // The pericentre is inside the tie if the pair has too little angular momentum to turn there.
  return encounter.momentum2 < encounter.pull * tie * (2 - tie * encounter.binding);
}

/** @inline */
function groupOf(body: i32): i32 {
  if (integer(stepGroup, body) === 0) setInteger(stepGroup, body, body);
  return integer(stepGroup, body);
}

/** A group is a list that starts at the body whose number labels it. */
export function joinGroups(first: i32, second: i32): void {
  const kept = groupOf(first);
  const joining = groupOf(second);
  if (kept === joining) return;
  let last = joining;
  for (let body = joining; body !== 0; body = integer(stepNextInGroup, body)) {
    setInteger(stepGroup, body, kept);
    last = body;
  }
  setInteger(stepNextInGroup, last, integer(stepNextInGroup, kept));
  setInteger(stepNextInGroup, kept, joining);
}

function inspectClosePair(first: i32, second: i32): void {
  const encounter = encounterOf(first, second);
  noteSensitivity(first, second, encounter, levelStep);
  if (areNeighbours(first, second, encounter)) {
    joinGroups(first, second);
    status().planned |= CLOSE;
    return;
  }
  const lanes = pairRate(
    f64x2.splat(1 / encounter.distance),
    f64x2.splat(encounter.speed2),
    f64x2.splat(encounter.radial),
    f64x2.splat(encounter.pull),
    rateConstants(),
  );
  const rate = f64x2.extract_lane(lanes, 0) * energyBoost(first, second, encounter);
  raiseReal(stepRate, first, rate);
  raiseReal(stepRate, second, rate);
}

/** Groups the close pairs that are neighbours. The other close pairs set their bodies' steps. */
export function findGroups(depth: i32): void {
  levelStep = stepAt(depth);
  visitClosePairs(depth, inspectClosePair);
  if (!(status().planned & COMPOSITE)) return;
  for (let index = 0, count = bodyCount(depth); index < count; index++) {
    const body = bodyAt(index);
    if (flags(body) & COMPOSITE && needsSolver(body)) groupOf(body);
  }
}

/** The bodies of a group all take the shortest of their steps. */
export function shareGroupRates(depth: i32): void {
  if (!(status().planned & CLOSE)) return;
  for (let index = 0, count = bodyCount(depth); index < count; index++) {
    const group = bodyAt(index);
    if (integer(stepGroup, group) !== group) continue;
    let rate: f64 = 0;
    for (let body = group; body !== 0; body = integer(stepNextInGroup, body))
      rate = max(rate, real(stepRate, body));
    for (let body = group; body !== 0; body = integer(stepNextInGroup, body)) setReal(stepRate, body, rate);
  }
}
