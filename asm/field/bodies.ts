// Float32 copies of the sources, centred and scaled. Four bodies make a quad, the unit of all SIMD work;
// a body's place among the quads is its slot.
import { storeTransposed } from "./lanes";
import { workArea } from "./scratch";

/** In pc (km/s)²/Msun. */
export const G: f64 = 0.004300917270619619;
/** The radius of a call in scaled lengths. This value centres r⁻⁷ and r⁵ in the range of float32. */
export const RADIUS: f32 = 1.0 / 1024;
/** The sum of |mass| in scaled masses. */
export const TOTAL_MASS: f32 = 65536;
/** Forces are divided by masses, so none may be less than this fraction of their mean. */
const LEAST_MASS: f32 = 1e-9;
/** Scaled coordinates are clamped here, so that their squares stay finite. */
const FARTHEST: f32 = 1e15;
/** x, y, z and mass, a vector each. */
export const QUAD_BYTES: usize = 64;
/** Quads in one task of a pass over all bodies. */
export const CHUNK_QUADS: i32 = 256;
const MOST_SAMPLES: i32 = 127;

/** The state of one call, shared by all threads. */
@unmanaged
export class Bodies {
  /** In pc. These first two are written by the caller. */
  radius: f64;
  /** The span of a search or the tolerance of a tree. */
  setting: f64;

  count: i32;
  quadCount: i32;
  rows: usize;
  mass: usize;
  x: usize;
  y: usize;
  z: usize;

  centreX: f64;
  centreY: f64;
  centreZ: f64;
  /** From the centre, in pc. */
  medianDistance: f64;
  /** Scaled length per pc. */
  scale: f64;
  /** Msun per scaled mass. */
  massUnit: f64;

  /** By slot: x, y, z and row in one vector. The last quad is filled up with copies whose row is -1. */
  points: usize;
  sparePoints: usize;
  quads: usize;
  /** By slot. */
  slotRows: usize;
  cells: usize;
  /** Numbers of the cells at the top of the tree, parents first; those not split further are branches. */
  crown: usize;
  crownSize: i32;
  /** Start in `crown` of the level being split. */
  levelStart: i32;
  branches: usize;
  branchCount: i32;
  branchQuads: i32;
  leafQuads: i32;
}

/** An entry of a float64 column. @inline */
export function valueAt(column: usize, row: i32): f64 {
  return load<f64>(column + ((<usize>row) << 3));
}

/** @inline */
export function setValue(column: usize, row: i32, value: f64): void {
  store<f64>(column + ((<usize>row) << 3), value);
}

/** An entry of an int32 list. @inline */
export function entryAt(list: usize, index: i32): i32 {
  return load<i32>(list + ((<usize>index) << 2));
}

/** @inline */
export function setEntry(list: usize, index: i32, value: i32): void {
  store<i32>(list + ((<usize>index) << 2), value);
}

/** @inline */
export function quadAt(bodies: Bodies, quad: i32): usize {
  return bodies.quads + <usize>quad * QUAD_BYTES;
}

/** Address of a slot's x; y, z and mass follow at steps of 16 bytes. @inline */
export function slotAt(bodies: Bodies, slot: i32): usize {
  return quadAt(bodies, slot >> 2) + <usize>((slot & 3) << 2);
}

export function attachBodies(
  bodies: Bodies,
  points: usize,
  sparePoints: usize,
  slotRows: usize,
  cells: usize,
  crown: usize,
  branches: usize,
): void {
  bodies.points = points;
  bodies.sparePoints = sparePoints;
  // The quads are packed once the spare points have served their turn in sorting.
  bodies.quads = sparePoints;
  bodies.slotRows = slotRows;
  bodies.cells = cells;
  bodies.crown = crown;
  bodies.branches = branches;
}

/** @inline */
function sampleSize(bodies: Bodies): i32 {
  return min(bodies.count, min(9 + (bodies.count >> 7), MOST_SAMPLES));
}

/** @inline */
function sampledRow(bodies: Bodies, sample: i32): i32 {
  return entryAt(bodies.rows, <i32>((<i64>sample * bodies.count) / sampleSize(bodies)));
}

/** Adds a value to the sorted list of `length` samples in the work area. */
function insertSample(length: i32, value: f64): void {
  let place = length;
  for (; place > 0 && valueAt(workArea(), place - 1) > value; place--)
    setValue(workArea(), place, valueAt(workArea(), place - 1));
  setValue(workArea(), place, value);
}

/** The median of a column over evenly spaced sources: escapers do not move it. */
export function sampleMedian(bodies: Bodies, column: usize): f64 {
  const size = sampleSize(bodies);
  for (let sample = 0; sample < size; sample++)
    insertSample(sample, valueAt(column, sampledRow(bodies, sample)));
  return valueAt(workArea(), size >> 1);
}

function sampleMedianDistance(bodies: Bodies): f64 {
  const size = sampleSize(bodies);
  for (let sample = 0; sample < size; sample++) {
    const row = sampledRow(bodies, sample);
    const x = valueAt(bodies.x, row) - bodies.centreX;
    const y = valueAt(bodies.y, row) - bodies.centreY;
    const z = valueAt(bodies.z, row) - bodies.centreZ;
    insertSample(sample, x * x + y * y + z * z);
  }
  return sqrt(valueAt(workArea(), size >> 1));
}

/** Starts a call on at least one body. */
export function setSources(
  bodies: Bodies,
  count: i32,
  rows: usize,
  mass: usize,
  x: usize,
  y: usize,
  z: usize,
): void {
  bodies.count = count;
  bodies.quadCount = (count + 3) >> 2;
  bodies.rows = rows;
  bodies.mass = mass;
  bodies.x = x;
  bodies.y = y;
  bodies.z = z;
  bodies.centreX = sampleMedian(bodies, x);
  bodies.centreY = sampleMedian(bodies, y);
  bodies.centreZ = sampleMedian(bodies, z);
  bodies.medianDistance = sampleMedianDistance(bodies);
  bodies.scale = <f64>RADIUS / bodies.radius;
}

/** Sets the unit of mass. Returns whether the masses suit a tree, which expands about centres of mass. */
export function weighSources(bodies: Bodies): bool {
  let total: f64 = 0;
  let negatives = 0;
  for (let index = 0; index < bodies.count; index++) {
    const mass = valueAt(bodies.mass, entryAt(bodies.rows, index));
    total += abs(mass);
    negatives += <i32>(mass < 0);
  }
  bodies.massUnit = total / <f64>TOTAL_MASS;
  return negatives === 0;
}

export function chunkCount(bodies: Bodies): i32 {
  return (bodies.quadCount + CHUNK_QUADS - 1) / CHUNK_QUADS;
}

/** @inline */
export function chunkEnd(bodies: Bodies, chunk: i32): i32 {
  return min((chunk + 1) * CHUNK_QUADS, bodies.quadCount);
}

/** @inline */
export function clampedVector(x: f64, y: f64, z: f64): v128 {
  const vector = f32x4(<f32>x, <f32>y, <f32>z, 0);
  return f32x4.pmax(f32x4.pmin(vector, f32x4.splat(FARTHEST)), f32x4.splat(-FARTHEST));
}

/** Task: fills a chunk of the points, in the order of the sources. */
export function gatherPoints(chunk: i32, bodies: Bodies): void {
  const scale = bodies.scale;
  const end = 4 * chunkEnd(bodies, chunk);
  for (let slot = 4 * chunk * CHUNK_QUADS; slot < end; slot++) {
    const row = entryAt(bodies.rows, min(slot, bodies.count - 1));
    const position = clampedVector(
      (valueAt(bodies.x, row) - bodies.centreX) * scale,
      (valueAt(bodies.y, row) - bodies.centreY) * scale,
      (valueAt(bodies.z, row) - bodies.centreZ) * scale,
    );
    const point = i32x4.replace_lane(position, 3, slot < bodies.count ? row : -1);
    v128.store(bodies.points + ((<usize>slot) << 4), point);
  }
}

/** Turns points into quads, with the rows in place of the masses, and notes each slot's row. */
export function packPositions(bodies: Bodies, first: i32, end: i32): void {
  for (let quad = first; quad < end; quad++) {
    const from = bodies.points + <usize>quad * QUAD_BYTES;
    const to = quadAt(bodies, quad);
    storeTransposed(to, v128.load(from), v128.load(from, 16), v128.load(from, 32), v128.load(from, 48));
    v128.store(bodies.slotRows + ((<usize>quad) << 4), v128.load(to, 48));
  }
}

export function packMasses(bodies: Bodies, first: i32, end: i32): void {
  const perMass = bodies.massUnit > 0 ? 1 / bodies.massUnit : 0;
  const least = (LEAST_MASS * TOTAL_MASS) / <f32>bodies.count;
  for (let slot = 4 * first; slot < 4 * end; slot++) {
    const row = entryAt(bodies.slotRows, slot);
    const mass = row < 0 ? <f32>0 : <f32>(valueAt(bodies.mass, row) * perMass);
    store<f32>(slotAt(bodies, slot), row >= 0 && abs(mass) < least ? least : mass, 48);
  }
}

/** Task: fills a chunk of the quads in the order of the sources, for sums that need no tree. */
export function gatherQuads(chunk: i32, bodies: Bodies): void {
  gatherPoints(chunk, bodies);
  packPositions(bodies, chunk * CHUNK_QUADS, chunkEnd(bodies, chunk));
  packMasses(bodies, chunk * CHUNK_QUADS, chunkEnd(bodies, chunk));
}
