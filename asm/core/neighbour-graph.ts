// The neighbour graph of a level, and its connected components (Rantala et al. 2023, section 3.4).
import { CLOSE, COMPOSITE, flags, integer, raiseReal, real, setInteger, setReal } from "./columns";
import { controls, status } from "./controls";
import { Encounter, encounterOf } from "./encounter";
import { bodyMass, stepGroup, stepNextInGroup, stepRate } from "./layout";
import { bodyAt, bodyCount, stepAt } from "./levels";
import { needsSolver, outlineOf, pairingRadius } from "./orbit";
import { pairRate } from "./pair-rate";
import { visitClosePairs } from "./scan";
import { energyBoost, noteSensitivity } from "./tidal-steps";
import { rateConstants, TIED_APOCENTRES } from "./timestep";

let levelStep: f64 = 0;

/** @inline */
function sizeOf(body: i32): f64 {
  return flags(body) & COMPOSITE ? outlineOf(body).size : 0;
}

/** Near each other, or on a tight orbit, or about to pass close within this step. */
function areNeighbours(first: i32, second: i32, encounter: Encounter): bool {
  const settings = controls();
  const radius = pairingRadius(real(bodyMass, first), real(bodyMass, second));
  const tie = radius + TIED_APOCENTRES * (sizeOf(first) + sizeOf(second));
  if (encounter.distance < tie || encounter.binding * radius > 1) return true;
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
