// The gradient of the far acceleration from single bodies: m (g d d - f I) for a source at offset d, where
// g = -2 df/d(r²) is 3/r⁵ outside R and (3 + 15u/2)/R⁵ inside.
import { entryAt, G, QUAD_BYTES, quadAt, RADIUS, setValue, slotAt, valueAt } from "./bodies";
import { add, mul, splat, squares, sub, sumOfLanes } from "./lanes";
import { smoothing } from "./pairs";
import { workArea } from "./scratch";
import { Sweep } from "./totals";

/** @inline */
export function wantsTide(sweep: Sweep, slot: i32): bool {
  const row = entryAt(sweep.bodies.slotRows, slot);
  return row >= 0 && load<u8>(sweep.wanted + <usize>row) !== 0;
}

/** Address of a slot's six components in the caller's array. @inline */
export function tensorOf(sweep: Sweep, slot: i32): usize {
  return sweep.tensor + <usize>entryAt(sweep.bodies.slotRows, slot) * 48;
}

/** From scaled units to (km/s/pc)². @inline */
export function tideUnit(sweep: Sweep): f64 {
  const scale = sweep.bodies.scale;
  return G * sweep.bodies.totalMass * scale * scale * scale;
}

/** @inline */
function addComponent(tensor: usize, component: i32, lanes: v128, unit: f64): void {
  setValue(tensor, component, valueAt(tensor, component) + unit * <f64>sumOfLanes(lanes));
}

/** Adds the tide of the quads between two addresses to a slot's tensor. */
export function addTide(sweep: Sweep, slot: i32, start: usize, stop: usize): void {
  const body = slotAt(sweep.bodies, slot);
  const x = v128.load32_splat(body);
  const y = v128.load32_splat(body, 16);
  const z = v128.load32_splat(body, 32);
  let xx = splat(0);
  let yy = xx;
  let zz = xx;
  let xy = xx;
  let xz = xx;
  let yz = xx;
  let isotropic = xx;
  for (let source = start; source < stop; source += QUAD_BYTES) {
    const dx = sub(v128.load(source), x);
    const dy = sub(v128.load(source, 16), y);
    const dz = sub(v128.load(source, 32), z);
    const square = squares(dx, dy, dz);
    const outer = f32x4.pmax(square, splat(RADIUS * RADIUS));
    const depth = sub(outer, square);
    const inverse = f32x4.div(splat(1), outer);
    const newtonian = mul(mul(v128.load(source, 48), inverse), f32x4.sqrt(inverse));
    isotropic = add(isotropic, mul(newtonian, smoothing(depth)));
    const g = mul(mul(newtonian, inverse), add(splat(3), mul(depth, splat(7.5 / (RADIUS * RADIUS)))));
    const gx = mul(g, dx);
    const gy = mul(g, dy);
    xx = add(xx, mul(gx, dx));
    xy = add(xy, mul(gx, dy));
    xz = add(xz, mul(gx, dz));
    yy = add(yy, mul(gy, dy));
    yz = add(yz, mul(gy, dz));
    zz = add(zz, mul(mul(g, dz), dz));
  }
  const tensor = tensorOf(sweep, slot);
  const unit = tideUnit(sweep);
  addComponent(tensor, 0, sub(xx, isotropic), unit);
  addComponent(tensor, 1, sub(yy, isotropic), unit);
  addComponent(tensor, 2, sub(zz, isotropic), unit);
  addComponent(tensor, 3, xy, unit);
  addComponent(tensor, 4, xz, unit);
  addComponent(tensor, 5, yz, unit);
}

/** Starts a slot's tensor with the tide of a range of quads that includes its own. */
export function startTide(sweep: Sweep, slot: i32, first: i32, end: i32): void {
  const bodies = sweep.bodies;
  const own = quadAt(bodies, slot >> 2);
  const others = workArea();
  for (let component = 0; component < 6; component++) setValue(tensorOf(sweep, slot), component, 0);
  for (let at: usize = 0; at < QUAD_BYTES; at += 16) v128.store(others + at, v128.load(own + at));
  store<f32>(others + 4 * <usize>(slot & 3), 0, 48);
  addTide(sweep, slot, others, others + QUAD_BYTES);
  addTide(sweep, slot, quadAt(bodies, first), own);
  addTide(sweep, slot, own + QUAD_BYTES, quadAt(bodies, end));
}
