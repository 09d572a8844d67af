// Chooses the focus and the bodies around it, from the exposures of the coming step (docs/method.md, "The focus").
import { COMPOSITE, flags, integer, real, setInteger, setReal } from "./columns";
import { controls } from "./controls";
import { levelTies } from "./exposure";
import { bodyMass, bodyX, bodyY, bodyZ, farExposure, farRole, shortList } from "./layout";
import { bodyAt, bodyCount } from "./levels";
import { outlineOf } from "./orbit";
import { dotLanes } from "./pair-rate";
import { AROUND, FOCUS, OUTSIDE } from "./split";
import { batchWork } from "./work";

/** Focus pairs are as many as the focus times the bodies around it, so only the most exposed bodies get in. */
const MOST_CENTRES: i32 = 64;

/** @inline */
function errorOf(body: i32): f64 {
  return real(farExposure, 2 * body + 1);
}

/** Lists the bodies on which the smoothed forces inside the split radius would err most, the worst first. */
function listCentres(): i32 {
  const settings = controls();
  const least = settings.tuneD * settings.kickTolerance * settings.splitRadius * settings.splitRadius * settings.splitRadius;
  let count = 0;
  for (let index = 0, bodies = bodyCount(0); index < bodies; index++) {
    const body = bodyAt(index);
    if (flags(body) & COMPOSITE) setReal(farExposure, 2 * body, max(real(farExposure, 2 * body), outlineOf(body).quadrupole));
    setReal(farExposure, 2 * body + 1, errorOf(body) + settings.neighbourMass * real(farExposure, 2 * body));
    if (errorOf(body) <= least) continue;
    let place = count;
    for (; place > 0 && errorOf(integer(shortList, place - 1)) < errorOf(body); place--) {
      setInteger(shortList, place, integer(shortList, place - 1));
    }
    setInteger(shortList, place, body);
    count = min(count + 1, MOST_CENTRES);
  }
  return count;
}

/** Two centres to a block: a vector each of x, y, z and the volume that a solar mass must keep out of. */
function packCentres(count: i32): usize {
  const scale = controls().tuneE / controls().kickTolerance;
  for (let place = 0; place < count + (count & 1); place++) {
    const centre = integer(shortList, min(place, count - 1));
    const slot = batchWork() + 64 * (place >> 1) + 8 * (place & 1);
    store<f64>(slot, real(bodyX, centre));
    store<f64>(slot, real(bodyY, centre), 16);
    store<f64>(slot, real(bodyZ, centre), 32);
    store<f64>(slot, scale * real(farExposure, 2 * centre), 48);
  }
  return batchWork() + 64 * ((count + 1) >> 1);
}

/** Whether a body is within the split radius of a centre, or near enough for its own tide to matter there. */
function isAround(body: i32, centresEnd: usize): bool {
  const radius = controls().tuneF * controls().splitRadius;
  const leastVolume = f64x2.splat(radius * radius * radius);
  const mass = f64x2.splat(max(controls().tuneG * real(bodyMass, body), controls().meanMass));
  const ownX = f64x2.splat(real(bodyX, body));
  const ownY = f64x2.splat(real(bodyY, body));
  const ownZ = f64x2.splat(real(bodyZ, body));
  for (let block = batchWork(); block < centresEnd; block += 64) {
    const x = f64x2.sub(v128.load(block), ownX);
    const y = f64x2.sub(v128.load(block, 16), ownY);
    const z = f64x2.sub(v128.load(block, 32), ownZ);
    const distance2 = dotLanes(x, y, z, x, y, z);
    const volume = f64x2.pmax(leastVolume, f64x2.mul(mass, v128.load(block, 48)));
    if (v128.any_true(f64x2.lt(f64x2.mul(distance2, f64x2.mul(distance2, distance2)), f64x2.mul(volume, volume)))) return true;
  }
  return false;
}

export function chooseFocus(): void {
  const centres = listCentres();
  const centresEnd = packCentres(centres);
  for (let index = 0, count = bodyCount(0); index < count; index++) {
    setInteger(farRole, bodyAt(index), isAround(bodyAt(index), centresEnd) ? AROUND : OUTSIDE);
  }
  for (let place = 0; place < centres; place++) setInteger(farRole, integer(shortList, place), FOCUS);
  levelTies();
}
