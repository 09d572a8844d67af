// The start and end of a planning pass. Between them, a pair kernel fills the sums.
import {
  CLOSE,
  COMPOSITE,
  DISTURBED,
  flags,
  real,
  SENSITIVE,
  setFlags,
  setInteger,
  setReal,
} from "./columns";
import { GRAVITY, Status, status } from "./controls";
import {
  bodyMass,
  bodyVx,
  bodyVy,
  bodyVz,
  bodyX,
  bodyY,
  bodyZ,
  rateTable,
  stepGroup,
  stepNextInGroup,
  stepRate,
} from "./layout";
import { bodyAt, stepAt, taskEnd, taskStart } from "./levels";
import { outlineOf, pairingRadius } from "./orbit";
import { fillRateConstants, RateConstants } from "./pair-rate";
import { clearSum, pointOf, sumOf } from "./points";

/** In apocentres: no tide makes a body the neighbour of a binary from further than this. */
export const FURTHEST_TIE: f64 = 16;

/** @inline */
export function rateConstants(): RateConstants {
  return changetype<RateConstants>(rateTable);
}

export function beginRates(task: i32, depth: i32): void {
  if (task === 0) {
    fillRateConstants(rateConstants(), stepAt(depth));
    status().planned = 0;
  }
  for (let index = taskStart(task), end = taskEnd(task, depth); index < end; index++) {
    const body = bodyAt(index);
    const point = pointOf(body);
    const mass = real(bodyMass, body);
    point.x = real(bodyX, body);
    point.y = real(bodyY, body);
    point.z = real(bodyZ, body);
    point.pull = GRAVITY * mass;
    point.vx = real(bodyVx, body);
    point.vy = real(bodyVy, body);
    point.vz = real(bodyVz, body);
    point.reach =
      pairingRadius(mass, mass) + (flags(body) & COMPOSITE ? FURTHEST_TIE * outlineOf(body).size : 0);
    clearSum(changetype<usize>(sumOf(body)));
    setInteger(stepGroup, body, 0);
    setInteger(stepNextInGroup, body, 0);
  }
}

export function finishRates(task: i32, depth: i32): void {
  let combined: u32 = 0;
  for (let index = taskStart(task), end = taskEnd(task, depth); index < end; index++) {
    const body = bodyAt(index);
    const sum = sumOf(body);
    const own = (flags(body) & ~(CLOSE | SENSITIVE | DISTURBED)) | (sum.y > 0 ? CLOSE : 0);
    setReal(stepRate, body, sum.x);
    setFlags(body, own);
    combined |= own;
  }
  if (combined & ~status().planned)
    atomic.or<u32>(changetype<usize>(status()), combined, offsetof<Status>("planned"));
}
