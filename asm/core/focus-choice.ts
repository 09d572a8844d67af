// Chooses the knots of the focus, and the bodies around each (docs/method.md, "The focus").
import { integer, real, setInteger } from "./columns";
import { controls, status } from "./controls";
import { exposureOf, localErrorOf } from "./exposure";
import {
  bodyMass, bodyVx, bodyVy, bodyVz, bodyX, bodyY, bodyZ, denseColumns, farAround, farKnot, shortList, stepGroup, stepNextInGroup,
} from "./layout";
import { bodyAt, bodyCount } from "./levels";
import { dotLanes } from "./pair-rate";
import { batchWork } from "./work";

/** No more than the bits of a body's mask. */
const MOST_CENTRES: i32 = 256;
/** Two bodies to a block: a vector each of x, y, z and mass. */
const BLOCK_BYTES: u32 = 64;

/** A bit for each knot of the focus that the body is in or around. @inline */
export function aroundMask(body: i32): usize {
  return farAround + ((<usize>body) << 5);
}

/** A body's knot in the focus, numbered from 1 and the most exposed first, or 0. @inline */
export function knotOf(body: i32): i32 {
  return integer(farKnot, body);
}

/** @inline */
export function isAround(body: i32, knot: i32): bool {
  return knot !== 0 && ((load<u8>(aroundMask(body) + ((knot - 1) >> 3)) >> (<u8>((knot - 1) & 7))) & 1) !== 0;
}

/** The first body of each knot. @inline */
export function knotHead(knot: i32): i32 {
  return integer(batchWork(), knot);
}

/** By knot: how many bodies are in or around it. @inline */
function aroundCounts(): usize {
  return batchWork() + 4 * (MOST_CENTRES + 1);
}

/** Lists the bodies on which the far kicks would err most, the worst first. */
function listCentres(): i32 {
  const settings = controls();
  const least = settings.tuneD * settings.kickTolerance * settings.splitRadius * settings.splitRadius * settings.splitRadius;
  let count = 0;
  for (let index = 0, bodies = bodyCount(0); index < bodies; index++) {
    const body = bodyAt(index);
    if (localErrorOf(body) <= least) continue;
    let place = count;
    for (; place > 0 && localErrorOf(integer(shortList, place - 1)) < localErrorOf(body); place--) {
      setInteger(shortList, place, integer(shortList, place - 1));
    }
    setInteger(shortList, place, body);
    count = min(count + 1, MOST_CENTRES);
  }
  return count;
}

/** Positions are those in the middle of the step: a choice that favours its start makes the energy drift. */
function packBodies(): void {
  const ahead = 0.5 * controls().farStep;
  for (let index = 0, count = bodyCount(0); index < count; index++) {
    const body = bodyAt(index);
    const slot = denseColumns + BLOCK_BYTES * (index >> 1) + 8 * (index & 1);
    store<f64>(slot, real(bodyX, body) + ahead * real(bodyVx, body));
    store<f64>(slot, real(bodyY, body) + ahead * real(bodyVy, body), 16);
    store<f64>(slot, real(bodyZ, body) + ahead * real(bodyVz, body), 32);
    store<f64>(slot, max(real(bodyMass, body), controls().meanMass), 48);
    setInteger(farKnot, body, 0);
    v128.store(aroundMask(body), i32x4.splat(0));
    v128.store(aroundMask(body), i32x4.splat(0), 16);
  }
}

/** @inline */
function firstOfKnot(body: i32): i32 {
  return integer(stepGroup, body) !== 0 ? integer(stepGroup, body) : body;
}

/** Puts a body around a knot, and with it all the bodies that it is tied to. */
function surround(body: i32, knot: i32): void {
  if (isAround(body, knot)) return;
  for (let member = firstOfKnot(body); member !== 0; member = integer(stepNextInGroup, member)) {
    const byte = aroundMask(member) + ((knot - 1) >> 3);
    store<u8>(byte, <i32>load<u8>(byte) | (1 << ((knot - 1) & 7)));
    setInteger(aroundCounts(), knot, integer(aroundCounts(), knot) + 1);
  }
}

/** One coordinate of a centre in the middle of the step. It moves with its knot, as its own velocity may turn. */
function middlePosition(centre: i32, position: usize, velocity: usize): f64 {
  let mass: f64 = 0;
  let momentum: f64 = 0;
  for (let member = firstOfKnot(centre); member !== 0; member = integer(stepNextInGroup, member)) {
    mass += real(bodyMass, member);
    momentum += real(bodyMass, member) * real(velocity, member);
  }
  return real(position, centre) + (0.5 * controls().farStep * momentum) / mass;
}

/** Finds the bodies within the split radius of a centre, or near enough for their own tide to matter there. */
function findAround(centre: i32): void {
  const radius = controls().tuneF * controls().splitRadius;
  const leastVolume = f64x2.splat(radius * radius * radius);
  const volumePerMass = f64x2.splat((controls().tuneE * exposureOf(centre)) / controls().kickTolerance);
  const centreX = f64x2.splat(middlePosition(centre, bodyX, bodyVx));
  const centreY = f64x2.splat(middlePosition(centre, bodyY, bodyVy));
  const centreZ = f64x2.splat(middlePosition(centre, bodyZ, bodyVz));
  const count = bodyCount(0);
  for (let index = 0, block = denseColumns; index < count; index += 2, block += BLOCK_BYTES) {
    const x = f64x2.sub(v128.load(block), centreX);
    const y = f64x2.sub(v128.load(block, 16), centreY);
    const z = f64x2.sub(v128.load(block, 32), centreZ);
    const distance2 = dotLanes(x, y, z, x, y, z);
    const volume = f64x2.pmax(leastVolume, f64x2.mul(volumePerMass, v128.load(block, 48)));
    const inside = i64x2.bitmask(f64x2.lt(f64x2.mul(distance2, f64x2.mul(distance2, distance2)), f64x2.mul(volume, volume)));
    if (inside === 0) continue;
    if (inside & 1) surround(bodyAt(index), knotOf(centre));
    if (inside & 2 && index + 1 < count) surround(bodyAt(index + 1), knotOf(centre));
  }
}

/** How many pairs a knot makes with the bodies around it, at most. */
function countPairs(knot: i32, around: i32): f64 {
  let members = 0;
  for (let member = knotHead(knot); member !== 0; member = integer(stepNextInGroup, member)) members++;
  return <f64>members * <f64>around;
}

/** Returns a bound on the number of focus pairs. Knots that would take it over `mostPairs` are left out. */
export function chooseFocus(mostPairs: i32): i32 {
  const centres = listCentres();
  status().knots = 0;
  if (centres === 0) return 0;
  packBodies();
  let knots = 0;
  for (let place = 0; place < centres; place++) {
    const centre = integer(shortList, place);
    if (knotOf(centre) === 0) {
      setInteger(batchWork(), ++knots, firstOfKnot(centre));
      for (let member = knotHead(knots); member !== 0; member = integer(stepNextInGroup, member)) {
        setInteger(farKnot, member, knots);
      }
      setInteger(aroundCounts(), knots, 0);
    }
    findAround(centre);
  }
  let pairs: f64 = 0;
  for (let knot = 1; knot <= knots; knot++) {
    const added = countPairs(knot, integer(aroundCounts(), knot));
    if (pairs + added > <f64>mostPairs) break;
    pairs += added;
    status().knots = knot;
  }
  return <i32>pairs;
}
