// An isolated group of stars, and the choice of its solver.
import { horizon } from "./admission";
import { openBudget, spend } from "./budget";
import { chainLength, memberAt, restring } from "./chain";
import { makeOsculating, startOsculating } from "./handover";
import { regroup } from "./hierarchy";
import { weighMembers } from "./leapfrog";
import { startLogH, stepLogH, stepsTried } from "./logh";
import { NOT_FINITE, OK, Settings, STALLED } from "./records";
import { advanceBody, advanceMember } from "./secular";
import { checkUnits, readUnits, writeUnits } from "./units";

/**
 * Takes one step of at most `span` and returns its length, or NaN. A group that has packed into one body
 * moves on Kepler orbits; any other needs LogH, which gathers the tides on its packed pairs as it goes.
 */
function step(span: f64, slack: f64, settings: Settings): f64 {
  if (chainLength === 1) {
    const dt = Math.min(span, horizon);
    return advanceBody(memberAt(0), dt) ? dt : NaN;
  }
  const dt = stepLogH(span, horizon, slack, settings);
  for (let index = 0; index < chainLength; index++) if (!advanceMember(memberAt(index), dt)) return NaN;
  return dt;
}

function evolve(duration: f64, settings: Settings): i32 {
  openBudget(settings, duration);
  startOsculating();
  for (let left = duration, isFirst = true; left > 0; isFirst = false) {
    const reordered = !isFirst && restring();
    if (regroup() || isFirst) startLogH();
    else if (reordered) weighMembers();
    left -= step(left, settings.endTimeTolerance * duration, settings);
    if (Number.isNaN(left)) return NOT_FINITE;
    if (!spend(chainLength === 1 ? 1 : stepsTried()) && left > 0) return STALLED;
  }
  makeOsculating();
  return OK;
}

/**
 * Evolves `count` units for dt, of either sign, and returns the number of units that they have become.
 * On failure the result is negative and the units are untouched.
 */
export function advanceGroup(units: usize, count: i32, dt: f64, settingsAddress: usize): i32 {
  const settings = changetype<Settings>(settingsAddress);
  const verdict = Number.isFinite(dt) ? checkUnits(units, count) : NOT_FINITE;
  if (verdict !== OK || count <= 0) return verdict;
  readUnits(units, count, copysign(1.0, dt));
  const status = evolve(Math.abs(dt), settings);
  return status === OK ? writeUnits(units, dt, settings.pairingRadius) : status;
}
