// Between top-level steps, a binary with a companion on a wide enough orbit becomes one body, and so on outwards.
import { integer, real, setReal, square } from "./columns";
import { GRAVITY } from "./controls";
import {
  bodyMass,
  bodyVx,
  bodyVy,
  bodyVz,
  bodyX,
  bodyY,
  bodyZ,
  farPast,
  farX,
  farY,
  farZ,
  starPrimary,
  stepGroup,
  stepNextInGroup,
} from "./layout";
import { bodyAt, bodyCount } from "./levels";
import { mergeBodies, pairBinding } from "./merge";
import { outlineOf, refreshOutline } from "./orbit";

/** The outer pericentre over the inner apocentres, from which a multiple is likely to last. */
const LEAST_CLEARANCE: f64 = 2;

/** `pairBinding`, but 0 unless the two stay clear of each other's inner orbits. */
export function hierarchyBinding(first: i32, second: i32): f64 {
  const overAxis = pairBinding(first, second);
  if (overAxis === 0) return 0;
  const x = real(bodyX, second) - real(bodyX, first);
  const y = real(bodyY, second) - real(bodyY, first);
  const z = real(bodyZ, second) - real(bodyZ, first);
  const vx = real(bodyVx, second) - real(bodyVx, first);
  const vy = real(bodyVy, second) - real(bodyVy, first);
  const vz = real(bodyVz, second) - real(bodyVz, first);
  const pull = GRAVITY * (real(bodyMass, first) + real(bodyMass, second));
  const semiLatus = square(y * vz - z * vy, z * vx - x * vz, x * vy - y * vx) / pull;
  const pericentre = semiLatus / (1 + Math.sqrt(max(0, 1 - semiLatus * overAxis)));
  return pericentre >= LEAST_CLEARANCE * (outlineOf(first).size + outlineOf(second).size) ? overAxis : 0;
}

/** @inline */
function blend(column: usize, lead: i32, other: i32, share: f64): void {
  setReal(column, lead, real(column, lead) + share * (real(column, other) - real(column, lead)));
}

/** The new body's far force is the mean of theirs, in which their pull on each other cancels. */
export function nestBodies(first: i32, second: i32): void {
  const lead = mergeBodies(first, second);
  const other = first + second - lead;
  const share = real(bodyMass, other) / real(bodyMass, lead);
  blend(farX, lead, other, share);
  blend(farY, lead, other, share);
  blend(farZ, lead, other, share);
  for (let offset: u32 = 0; offset < 36; offset += 4) {
    const own = farPast + 36 * <u32>lead + offset;
    store<f32>(
      own,
      load<f32>(own) + <f32>share * (load<f32>(farPast + 36 * <u32>other + offset) - load<f32>(own)),
    );
  }
  refreshOutline(lead);
}

/** Nests the most tightly bound pair of a group, if any qualifies. */
function nestTightest(group: i32): bool {
  let tightest: f64 = 0;
  let earlier = 0;
  let later = 0;
  for (let first = group; first !== 0; first = integer(stepNextInGroup, first)) {
    for (
      let second = integer(stepNextInGroup, first);
      second !== 0;
      second = integer(stepNextInGroup, second)
    ) {
      if ((integer(starPrimary, first) | integer(starPrimary, second)) !== 0) continue;
      const overAxis = hierarchyBinding(first, second);
      if (overAxis <= tightest) continue;
      tightest = overAxis;
      earlier = first;
      later = second;
    }
  }
  if (tightest > 0) nestBodies(earlier, later);
  return tightest > 0;
}

/** Looks in the groups that the step has left. Returns whether the bodies have changed. */
export function nestGroups(): bool {
  let changed = false;
  for (let index = 0, count = bodyCount(0); index < count; index++) {
    const group = bodyAt(index);
    // Each round leaves one body fewer.
    if (integer(stepGroup, group) === group) while (nestTightest(group)) changed = true;
  }
  return changed;
}
