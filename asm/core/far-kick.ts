// The loops over bodies of a far kick. systems/far-kick.ts says in which order they run.
import { addReal, COMPOSITE, flags, real, setReal } from "./columns";
import { controls, GRAVITY } from "./controls";
import { removeFocusForce } from "./focus";
import { kickBody } from "./kick";
import {
  bodyX,
  bodyY,
  bodyZ,
  farDisplacedX,
  farDisplacedY,
  farDisplacedZ,
  farPast,
  farTide,
  farTideWanted,
  farX,
  farY,
  farZ,
} from "./layout";
import { bodyAt, bodyCount, GRADIENT, kickLength, stepAt } from "./levels";
import { tidalReach } from "./member-kick";
import { tideOf } from "./orbit";
import { sumOf } from "./points";

/** @inline */
function shiftComponent(force: usize, body: i32, past: usize, predict: bool): void {
  const present = real(force, body);
  const last = load<f32>(past);
  const second = load<f32>(past, 4);
  if (predict) setReal(force, body, 2.8 * (present - last) + 1.2 * second - 0.2 * load<f32>(past, 8));
  store<f32>(past, second, 8);
  store<f32>(past, last, 4);
  store<f32>(past, <f32>present);
}

/**
 * Files the stored far force with the three before it, and with `predict` replaces it by the next, half a step on.
 * The weights are exact for 1, t, t³ and t⁵: it is errors in odd powers that make the energy drift.
 */
export function shiftFarForces(predict: bool): void {
  for (let index = 0, count = bodyCount(0); index < count; index++) {
    const body = bodyAt(index);
    const past = farPast + 36 * <u32>body;
    shiftComponent(farX, body, past, predict);
    shiftComponent(farY, body, past + 12, predict);
    shiftComponent(farZ, body, past + 24, predict);
  }
}

/** Sets the positions at which the gradient kick takes its force, and returns whether any binary wants its tide. */
export function displaceForFarKick(): bool {
  const reach = (stepAt(0) * stepAt(0)) / 24;
  const typicalTide = GRAVITY * controls().typicalTide;
  let anyWanted = false;
  removeFocusForce(bodyX, bodyY, bodyZ);
  for (let index = 0, count = bodyCount(0); index < count; index++) {
    const body = bodyAt(index);
    const sum = sumOf(body);
    setReal(farDisplacedX, body, real(bodyX, body) + reach * sum.x);
    setReal(farDisplacedY, body, real(bodyY, body) + reach * sum.y);
    setReal(farDisplacedZ, body, real(bodyZ, body) + reach * sum.z);
    const wanted = (flags(body) & COMPOSITE) !== 0 && tidalReach(body) * typicalTide > 1;
    store<bool>(farTideWanted + <usize>body, wanted);
    anyWanted = anyWanted || wanted;
  }
  return anyWanted;
}

/** Applies the stored far force. The gradient kick also gives binaries the far tide, by the midpoint rule. */
export function applyFarKick(kick: i32): void {
  const length = kickLength(0, kick);
  if (kick === GRADIENT) removeFocusForce(farDisplacedX, farDisplacedY, farDisplacedZ);
  else removeFocusForce(bodyX, bodyY, bodyZ);
  for (let index = 0, count = bodyCount(0); index < count; index++) {
    const body = bodyAt(index);
    kickBody(body, length);
    if (kick !== GRADIENT || !load<bool>(farTideWanted + <usize>body)) continue;
    for (let slot = 0; slot < 6; slot++)
      addReal(tideOf(body), slot, stepAt(0) * real(farTide, 6 * body + slot));
  }
}
