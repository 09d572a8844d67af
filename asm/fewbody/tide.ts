// The orbit-averaged tide on a binary, with a phase that is regular from e = 0 to e = 1.
//
// A bound orbit is a great circle on the unit sphere in four dimensions (Fock; Moser). As quaternions,
//
//     q = (r/|r| - (r·v) v/μ, e sin E)        p = (|r| v/Λ, e cos E)
//
// are a point on that circle and its tangent, with p q̄ = u₋ and q̄ p = -u₊. So q → A q B̄ and p → A p B̄ turn
// u₋ by A and u₊ by B, and carry the body along with its orbit.
import { driftOrbit } from "./kepler";
import { both, cross, dot, high, lanes, low, mul, plus, sub } from "./lanes";
import { precess, turn } from "./precession";
import { bindingOf, distanceOf, Impulse, Orbit, radialProduct, squared } from "./records";

const MAXIMUM_STEPS: f64 = 4096;

// q in the low lane and p in the high one.
let sphereX: v128 = f64x2(0, 0);
let sphereY: v128 = f64x2(0, 0);
let sphereZ: v128 = f64x2(0, 0);
let sphereW: v128 = f64x2(0, 0);

/** Multiplies q and p by the quaternion (x, y, z, w), from the left if `side` is 1 and the right if -1. @inline */
function multiply(x: f64, y: f64, z: f64, w: f64, side: f64): void {
  const ax = both(x);
  const ay = both(y);
  const az = both(z);
  const aw = both(w);
  const sign = both(side);
  const nextX = plus(plus(mul(aw, sphereX), sphereW, ax), sign, cross(ay, sphereZ, az, sphereY));
  const nextY = plus(plus(mul(aw, sphereY), sphereW, ay), sign, cross(az, sphereX, ax, sphereZ));
  const nextZ = plus(plus(mul(aw, sphereZ), sphereW, az), sign, cross(ax, sphereY, ay, sphereX));
  sphereW = sub(mul(aw, sphereW), dot(ax, ay, az, sphereX, sphereY, sphereZ));
  sphereX = nextX;
  sphereY = nextY;
  sphereZ = nextZ;
}

/** Sets q, p and u±. @inline */
function toSphere(orbit: Orbit, action: f64, binding: f64): void {
  const r = distanceOf(orbit);
  const eta = radialProduct(orbit);
  const ofPosition = lanes(1 / r, 0);
  const ofVelocity = lanes(-eta / orbit.mu, r / action);
  sphereX = plus(mul(ofPosition, both(orbit.x)), ofVelocity, both(orbit.vx));
  sphereY = plus(mul(ofPosition, both(orbit.y)), ofVelocity, both(orbit.vy));
  sphereZ = plus(mul(ofPosition, both(orbit.z)), ofVelocity, both(orbit.vz));
  sphereW = lanes(eta / action, 1 - (r * binding) / orbit.mu);
  const signs = lanes(1, -1);
  turn.ux = plus(both(wedge(sphereY, sphereZ)), signs, both(wedge(sphereX, sphereW)));
  turn.uy = plus(both(wedge(sphereZ, sphereX)), signs, both(wedge(sphereY, sphereW)));
  turn.uz = plus(both(wedge(sphereX, sphereY)), signs, both(wedge(sphereZ, sphereW)));
}

/** One component of q ∧ p, whose six components are j and e. @inline */
function wedge(a: v128, b: v128): f64 {
  return low(a) * high(b) - high(a) * low(b);
}

/** @inline */
function fromSphere(orbit: Orbit, action: f64, binding: f64): void {
  const eCos = high(sphereW);
  // r/a = 1 - e cos E, in a form that does not cancel at pericentre.
  const radius = eCos > 0 ? squared(high(sphereX), high(sphereY), high(sphereZ)) / (1 + eCos) : 1 - eCos;
  const axis = orbit.mu / binding;
  const ofPoint = axis * radius;
  const ofTangent = axis * low(sphereW);
  const speed = action / ofPoint;
  orbit.x = ofPoint * low(sphereX) + ofTangent * high(sphereX);
  orbit.y = ofPoint * low(sphereY) + ofTangent * high(sphereY);
  orbit.z = ofPoint * low(sphereZ) + ofTangent * high(sphereZ);
  orbit.vx = speed * high(sphereX);
  orbit.vy = speed * high(sphereY);
  orbit.vz = speed * high(sphereZ);
}

/** Turns a bound orbit by an impulse at constant β. The caller sets the perturber's momentum in `turn`. */
export function turnOrbit(orbit: Orbit, binding: f64, impulse: Impulse, maximumSteps: f64): void {
  const action = orbit.mu / Math.sqrt(binding);
  const inverseMotion = action / binding;
  toSphere(orbit, action, binding);
  const eSinBefore = low(sphereW);
  precess(impulse, 0.5 * inverseMotion, maximumSteps);
  const length2 = plus(dot(turn.qx, turn.qy, turn.qz, turn.qx, turn.qy, turn.qz), turn.qw, turn.qw);
  const unit = 1 / Math.sqrt(low(length2) * high(length2));
  multiply(unit * high(turn.qx), unit * high(turn.qy), unit * high(turn.qz), unit * high(turn.qw), 1);
  multiply(-low(turn.qx), -low(turn.qy), -low(turn.qz), low(turn.qw), -1);
  fromSphere(orbit, action, binding);
  // The rotation kept the eccentric longitude; this drift keeps the mean longitude instead.
  driftOrbit(orbit, binding, (low(sphereW) - eSinBefore) * inverseMotion);
}

/** The same for a tide whose source does not recoil. */
export function turnInFixedTide(orbit: Orbit, binding: f64, impulse: Impulse, maximumSteps: f64): void {
  turn.outerX = 0;
  turn.outerY = 0;
  turn.outerZ = 0;
  turnOrbit(orbit, binding, impulse, maximumSteps);
}

/** Applies the orbit-averaged effect of an impulse to an orbit. An unbound orbit is left as it is. */
export function applyTide(address: usize, impulse: usize): void {
  const orbit = changetype<Orbit>(address);
  const binding = bindingOf(orbit);
  if (binding > 0) turnInFixedTide(orbit, binding, changetype<Impulse>(impulse), MAXIMUM_STEPS);
}
