import { isPair } from "./body";
import { chainLength, joinMembers, memberAt, pairAt, restring, splitMember } from "./chain";
import { driftOrbit } from "./kepler";
import { weighMembers } from "./leapfrog";
import { startLogH, stepLogH, stepsTried } from "./logh";
import { bindingOf, NOT_FINITE, OK, Settings, STALLED } from "./records";
import { checkUnits, readUnits, writeUnits } from "./units";

export function advanceGroup(units: usize, count: i32, dt: f64, address: usize): i32 {
  const settings = changetype<Settings>(address);
  const status = Number.isFinite(dt) ? checkUnits(units, count) : NOT_FINITE;
  if (status !== OK || count <= 0) return status;
  readUnits(units, count, copysign(1.0, dt));
  for (let index = 0; index < chainLength; index++) while (isPair(memberAt(index))) splitMember(index);
  if (chainLength === 2) {
    const pair = pairAt(0);
    joinMembers(0, pair);
    if (driftOrbit(pair, bindingOf(pair), Math.abs(dt)) !== OK) return NOT_FINITE;
  } else if (chainLength > 2) {
    startLogH();
    let steps: f64 = 0;
    for (let left = Math.abs(dt); left > 0; ) {
      if (restring()) weighMembers();
      left -= stepLogH(left, Infinity, settings.endTimeTolerance * Math.abs(dt), settings);
      steps += stepsTried();
      if (Number.isNaN(left)) return NOT_FINITE;
      if (steps > settings.maximumSteps) return STALLED;
    }
  }
  return writeUnits(units, dt, settings.pairingRadius);
}
