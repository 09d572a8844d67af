// The kicks of one level, around the pair kernels that fill the sums. The gradient kick is in displaced form:
// the force at x + a ε²/24 equals the paper's gradient acceleration to the order of the method.
import { addReal, COMPOSITE, fail, flags, real } from "./columns";
import { GRAVITY, NOT_FINITE, status } from "./controls";
import { bodyMass, bodyVx, bodyVy, bodyVz, bodyX, bodyY, bodyZ } from "./layout";
import { bodyAt, kickLength, stepAt, taskEnd, taskStart } from "./levels";
import { beginMemberKick, displaceMembers, finishMemberKick } from "./member-kick";
import { clearSum, pointOf, sumOf } from "./points";

export function beginKick(task: i32, depth: i32): void {
  const kick = status().kick;
  let composite = false;
  for (let index = taskStart(task), end = taskEnd(task, depth); index < end; index++) {
    const body = bodyAt(index);
    const point = pointOf(body);
    point.x = real(bodyX, body);
    point.y = real(bodyY, body);
    point.z = real(bodyZ, body);
    point.pull = GRAVITY * real(bodyMass, body);
    point.reach = 0;
    clearSum(changetype<usize>(sumOf(body)));
    if (!(flags(body) & COMPOSITE)) continue;
    beginMemberKick(body, depth, kick);
    composite = true;
  }
  if (composite) status().anyComposite = 1;
}

/** Only the accelerations of this same kick may displace, or the method falls to second order. */
export function displace(task: i32, depth: i32): void {
  const reach = (stepAt(depth) * stepAt(depth)) / 24;
  for (let index = taskStart(task), end = taskEnd(task, depth); index < end; index++) {
    const body = bodyAt(index);
    const point = pointOf(body);
    const sum = sumOf(body);
    // A body with no finite force stays put, so that only its own partners share the blame.
    if (Number.isFinite(sum.x + sum.y + sum.z)) {
      point.x += reach * sum.x;
      point.y += reach * sum.y;
      point.z += reach * sum.z;
    }
    clearSum(changetype<usize>(sum));
    if (flags(body) & COMPOSITE) displaceMembers(body, reach);
  }
}

/** Adds a body's sum to its velocity, and returns whether that was a finite number. @inline */
export function kickBody(body: i32, length: f64): bool {
  const sum = sumOf(body);
  if (!Number.isFinite(sum.x + sum.y + sum.z)) {
    fail(body, NOT_FINITE);
    return false;
  }
  addReal(bodyVx, body, length * sum.x);
  addReal(bodyVy, body, length * sum.y);
  addReal(bodyVz, body, length * sum.z);
  return true;
}

export function finishKick(task: i32, depth: i32): void {
  const kick = status().kick;
  const length = kickLength(depth, kick);
  for (let index = taskStart(task), end = taskEnd(task, depth); index < end; index++) {
    const body = bodyAt(index);
    if (kickBody(body, length) && flags(body) & COMPOSITE) finishMemberKick(body, kick, length);
  }
}
