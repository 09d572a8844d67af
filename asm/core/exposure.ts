// Which near pairs the far kicks of the coming step would harm (docs/method.md, "The focus").
import { dot, raiseReal, real, setInteger, square } from "./columns";
import { controls, GRAVITY } from "./controls";
import { bodyMass, bodyVx, bodyVy, bodyVz, bodyX, bodyY, bodyZ, farExposure, farRole, rows, ties } from "./layout";
import { roleOf } from "./split";

/** Room for this many ties a body, as in compute/core.ts. */
const TIES_PER_BODY: u32 = 4;
const TIE_PASSES: i32 = 3;

let tiesEnd: usize = 0;

function raiseExposure(body: i32, exposure: f64, mass: f64): void {
  raiseReal(farExposure, 2 * body, exposure);
  raiseReal(farExposure, 2 * body + 1, exposure * mass);
}

/**
 * Estimates the momentum that each listed pair will exchange faster than the far kicks can follow. A tide then
 * does random work on the pair, which sets its bodies' exposure; so does any difference in how the two bodies'
 * forces are split, so pairs that exchange more than `tieMomentum` are tied.
 */
export function surveyPairs(list: usize, count: i32): void {
  const step = controls().farStep;
  const tieMomentum = controls().tieMomentum;
  const full = ties + 8 * TIES_PER_BODY * <u32>rows;
  tiesEnd = ties;
  memory.fill(farExposure, 0, 16 * <u32>rows);
  for (let at = list; at < list + ((<usize>count) << 3); at += 8) {
    const first = load<i32>(at);
    const second = load<i32>(at, 4);
    const x = real(bodyX, second) - real(bodyX, first);
    const y = real(bodyY, second) - real(bodyY, first);
    const z = real(bodyZ, second) - real(bodyZ, first);
    const vx = real(bodyVx, second) - real(bodyVx, first);
    const vy = real(bodyVy, second) - real(bodyVy, first);
    const vz = real(bodyVz, second) - real(bodyVz, first);
    const mass = real(bodyMass, first) + real(bodyMass, second);
    const strength = GRAVITY * real(bodyMass, first) * real(bodyMass, second);
    const distance2 = square(x, y, z);
    const speed2 = square(vx, vy, vz);
    const radial = dot(x, y, z, vx, vy, vz);
    const nearestTime = radial >= 0 ? 0 : -radial > speed2 * step ? step : -radial / speed2;
    const nearest2 = square(x + nearestTime * vx, y + nearestTime * vy, z + nearestTime * vz);
    // No pair exchanges more than its greatest force over the whole step.
    if (strength * step < tieMomentum * nearest2) continue;

    const pull = GRAVITY * mass;
    const overAxis = 2 / Math.sqrt(distance2) - speed2 / pull;
    const orbiting = overAxis > 0 && pull * overAxis * overAxis * overAxis * step * step > 1;
    const nearest = Math.sqrt(nearest2);
    const speed = Math.sqrt(orbiting ? pull * overAxis : max(speed2, pull / Math.sqrt(distance2)));
    const phase = orbiting ? 1 : min(1, (controls().tuneC * speed * step) / nearest);
    const deflection = orbiting ? 1 : min(1, (2 * pull) / (nearest * speed * speed));
    const momentum = (strength / pull) * speed * deflection * phase * phase * phase * phase;
    if (momentum < tieMomentum) continue;
    const lever = orbiting ? 1 / overAxis : max(0.15 * speed * step, min(nearest, speed * step));
    raiseExposure(first, GRAVITY * momentum * lever * step, mass);
    raiseExposure(second, GRAVITY * momentum * lever * step, mass);
    if (tiesEnd === full) continue;
    store<u64>(tiesEnd, load<u64>(at));
    tiesEnd += 8;
  }
}

/** Gives tied bodies the higher of their roles. */
export function levelTies(): void {
  for (let pass = 0; pass < TIE_PASSES; pass++) {
    for (let at = ties; at < tiesEnd; at += 8) {
      const role = max(roleOf(load<i32>(at)), roleOf(load<i32>(at, 4)));
      setInteger(farRole, load<i32>(at), role);
      setInteger(farRole, load<i32>(at, 4), role);
    }
  }
}
