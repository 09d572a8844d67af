// Sums of accelerations that do not depend on the order of the tasks. A task adds up its own share in
// float32, in a private ledger. Shares are rounded to a fixed grid before they join the float64 totals,
// which makes those additions exact, and so associative.
import { Bodies, CHUNK_QUADS, chunkEnd, entryAt, G, RADIUS, setEntry, setValue } from "./bodies";
import { splat } from "./lanes";
import { ledgerArea } from "./scratch";

/** The state of a far-force call, shared by all threads. */
@unmanaged
export class Sweep {
  bodies: Bodies;
  /** By quad: four float64 each of x, y and z. Zero between calls. */
  totals: usize;
  /** One for each page. */
  locks: usize;
  /** The caller's columns; `wanted` is 0 when no tides are. */
  x: usize;
  y: usize;
  z: usize;
  wanted: usize;
  tensor: usize;
}

/** Ledger and totals are handled in pages of 8 quads. */
const PAGE_SHIFT: i32 = 3;
const SHARE_BYTES: usize = 48;
const PAGE_BYTES: usize = SHARE_BYTES << PAGE_SHIFT;
/** Page p can only be held in place p modulo this. */
const PLACES: i32 = 1024;
/** By place: the page it holds plus one, or zero. */
const HELD: usize = 64;
/** The places in use; their count is the ledger's first word. */
const USED: usize = HELD + 4 * PLACES;
const PAGES: usize = USED + 4 * PLACES;
/**
 * Adding and subtracting this rounds to multiples of 2⁻⁵⁰/R². With unit total mass no acceleration exceeds
 * 1.5/R², so every partial sum fits in 53 bits.
 */
const ROUNDER: f64 = 6 / (<f64>RADIUS * <f64>RADIUS);
const SPINS_BEFORE_SLEEP: i32 = 1000;
const SLEEP_NANOSECONDS: i64 = 100_000;
const MOST_ATTEMPTS: i32 = 10_000_000;

export function attachSweep(sweep: Sweep, bodies: Bodies, totals: usize, locks: usize): void {
  sweep.bodies = bodies;
  sweep.totals = totals;
  sweep.locks = locks;
}

export function setOutputs(sweep: Sweep, x: usize, y: usize, z: usize, wanted: usize, tensor: usize): void {
  sweep.x = x;
  sweep.y = y;
  sweep.z = z;
  sweep.wanted = wanted;
  sweep.tensor = tensor;
}

function acquire(lock: usize): void {
  for (let attempt = 0; attempt < MOST_ATTEMPTS; attempt++) {
    if (atomic.cmpxchg<i32>(lock, 0, 1) === 0) return;
    if (attempt > SPINS_BEFORE_SLEEP) atomic.wait<i32>(lock, 1, SLEEP_NANOSECONDS);
  }
  unreachable();
}

/** @inline */
function addRounded(total: usize, share: usize, rounder: v128): void {
  const wide = f64x2.promote_low_f32x4(v128.load64_zero(share));
  v128.store(total, f64x2.add(v128.load(total), f64x2.sub(f64x2.add(wide, rounder), rounder)));
}

/** Moves one page of the ledger into the totals. */
function postPage(sweep: Sweep, place: i32): void {
  const page = <usize>(entryAt(ledgerArea() + HELD, place) - 1);
  const shares = ledgerArea() + PAGES + <usize>place * PAGE_BYTES;
  const totals = sweep.totals + 2 * page * PAGE_BYTES;
  const rounder = f64x2.splat(ROUNDER);
  acquire(sweep.locks + 4 * page);
  for (let at: usize = 0; at < PAGE_BYTES; at += 16) {
    addRounded(totals + 2 * at, shares + at, rounder);
    addRounded(totals + 2 * at + 16, shares + at + 8, rounder);
    v128.store(shares + at, splat(0));
  }
  atomic.store<i32>(sweep.locks + 4 * page, 0);
}

function openPage(sweep: Sweep, page: i32, place: i32): void {
  const ledger = ledgerArea();
  if (entryAt(ledger + HELD, place) !== 0) postPage(sweep, place);
  else {
    setEntry(ledger + USED, load<i32>(ledger), place);
    store<i32>(ledger, load<i32>(ledger) + 1);
  }
  setEntry(ledger + HELD, place, page + 1);
}

/** Address of this task's x, y and z vectors for a quad, valid until the next call. @inline */
export function shareOf(sweep: Sweep, quad: i32): usize {
  const page = quad >> PAGE_SHIFT;
  const place = page & (PLACES - 1);
  if (entryAt(ledgerArea() + HELD, place) !== page + 1) openPage(sweep, page, place);
  return ledgerArea() + PAGES + <usize>(quad & ((PLACES << PAGE_SHIFT) - 1)) * SHARE_BYTES;
}

/** Ends a task: posts and empties the ledger. */
export function postLedger(sweep: Sweep): void {
  const ledger = ledgerArea();
  for (let index = 0; index < load<i32>(ledger); index++) {
    const place = entryAt(ledger + USED, index);
    postPage(sweep, place);
    setEntry(ledger + HELD, place, 0);
  }
  store<i32>(ledger, 0);
}

/** Task: moves a chunk of the totals to the caller's rows, in (km/s)²/pc. */
export function scatterTotals(chunk: i32, sweep: Sweep): void {
  const bodies = sweep.bodies;
  const unit = G * bodies.totalMass * bodies.scale * bodies.scale;
  const first = chunk * CHUNK_QUADS;
  const end = chunkEnd(bodies, chunk);
  for (let slot = 4 * first; slot < 4 * end; slot++) {
    const row = entryAt(bodies.slotRows, slot);
    if (row < 0) continue;
    const total = sweep.totals + <usize>(slot >> 2) * 2 * SHARE_BYTES + <usize>(slot & 3) * 8;
    setValue(sweep.x, row, unit * load<f64>(total));
    setValue(sweep.y, row, unit * load<f64>(total, 32));
    setValue(sweep.z, row, unit * load<f64>(total, 64));
  }
  memory.fill(sweep.totals + <usize>first * 2 * SHARE_BYTES, 0, <usize>(end - first) * 2 * SHARE_BYTES);
}
