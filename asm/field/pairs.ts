// The far force between single bodies, each pair once. A few targets are held with every number copied
// across the lanes, and quads of sources stream past them.
import { quadAt, RADIUS, slotAt } from "./bodies";
import { add, addTo, mul, splat, squares, storeTransposed, sub } from "./lanes";
import { targetArea, workArea } from "./scratch";
import { Sweep, shareOf } from "./totals";

/** x, y, z and mass, then the lanes' partial sums of the acceleration. */
const TARGET_BYTES: usize = 112;
const SUMS: usize = 64;

/** With u = 1 - r²/R², the factor 1 + 3u/2 + 15u²/8 from the depth R² - r². @inline */
export function smoothing(depth: v128): v128 {
  const linear = splat(1.5 / (RADIUS * RADIUS));
  const quadratic = splat(1.875 / (RADIUS * RADIUS * RADIUS * RADIUS));
  return add(splat(1), mul(depth, add(linear, mul(depth, quadratic))));
}

/** Takes the bodies of up to 64 quads as targets. */
export function holdTargets(sweep: Sweep, first: i32, end: i32): void {
  let target = targetArea();
  for (let slot = 4 * first; slot < 4 * end; slot++, target += TARGET_BYTES) {
    const body = slotAt(sweep.bodies, slot);
    v128.store(target, v128.load32_splat(body));
    v128.store(target, v128.load32_splat(body, 16), 16);
    v128.store(target, v128.load32_splat(body, 32), 32);
    v128.store(target, v128.load32_splat(body, 48), 48);
    v128.store(target, splat(0), SUMS);
    v128.store(target, splat(0), SUMS + 16);
    v128.store(target, splat(0), SUMS + 32);
  }
}

/** Adds the pull of a quad to a range of targets, and theirs on it to `share`. */
function attract(source: usize, start: usize, stop: usize, share: usize): void {
  const x = v128.load(source);
  const y = v128.load(source, 16);
  const z = v128.load(source, 32);
  const mass = v128.load(source, 48);
  let sumX = v128.load(share);
  let sumY = v128.load(share, 16);
  let sumZ = v128.load(share, 32);
  for (let target = start; target < stop; target += TARGET_BYTES) {
    const dx = sub(x, v128.load(target));
    const dy = sub(y, v128.load(target, 16));
    const dz = sub(z, v128.load(target, 32));
    const square = squares(dx, dy, dz);
    const outer = f32x4.pmax(square, splat(RADIUS * RADIUS));
    const f = f32x4.div(smoothing(sub(outer, square)), mul(outer, f32x4.sqrt(outer)));
    const pull = mul(f, mass);
    addTo(target + SUMS, mul(pull, dx));
    addTo(target + SUMS + 16, mul(pull, dy));
    addTo(target + SUMS + 32, mul(pull, dz));
    const reaction = mul(f, v128.load(target, 48));
    sumX = sub(sumX, mul(reaction, dx));
    sumY = sub(sumY, mul(reaction, dy));
    sumZ = sub(sumZ, mul(reaction, dz));
  }
  v128.store(share, sumX);
  v128.store(share, sumY, 16);
  v128.store(share, sumZ, 32);
}

/** All pairs between the `heldQuads` quads of targets and a range of other quads. */
export function attractQuads(sweep: Sweep, heldQuads: i32, first: i32, end: i32): void {
  const stop = targetArea() + <usize>heldQuads * 4 * TARGET_BYTES;
  for (let quad = first; quad < end; quad++)
    attract(quadAt(sweep.bodies, quad), targetArea(), stop, shareOf(sweep, quad));
}

/** All pairs among the targets. Within a quad each pair comes twice, so its reactions are dropped. */
export function attractWithin(sweep: Sweep, first: i32, end: i32): void {
  for (let quad = first; quad < end; quad++) {
    const own = targetArea() + <usize>(quad - first) * 4 * TARGET_BYTES;
    attract(quadAt(sweep.bodies, quad), targetArea(), own, shareOf(sweep, quad));
    attract(quadAt(sweep.bodies, quad), own, own + 4 * TARGET_BYTES, workArea());
  }
}

/** Enters the targets' sums in the ledger. */
export function releaseTargets(sweep: Sweep, first: i32, end: i32): void {
  const lanes = workArea();
  for (let quad = first; quad < end; quad++) {
    const share = shareOf(sweep, quad);
    for (let axis: usize = 0; axis < 48; axis += 16) {
      const sums = targetArea() + <usize>(quad - first) * 4 * TARGET_BYTES + SUMS + axis;
      storeTransposed(
        lanes,
        v128.load(sums),
        v128.load(sums, TARGET_BYTES),
        v128.load(sums, 2 * TARGET_BYTES),
        v128.load(sums, 3 * TARGET_BYTES),
      );
      const front = add(v128.load(lanes), v128.load(lanes, 16));
      addTo(share + axis, add(front, add(v128.load(lanes, 32), v128.load(lanes, 48))));
    }
  }
}
