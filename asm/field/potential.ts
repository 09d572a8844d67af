// The potential energy of pairs of single bodies, in float64 and the caller's units.
import { Bodies, CHUNK_QUADS, chunkEnd, entryAt, G, setValue, valueAt } from "./bodies";
import { Expansions } from "./expansions";

/** The state of a diagnostic call, shared by all threads. */
@unmanaged
export class Survey {
  /** In pc; written by the caller. */
  softening: f64;
  /** In Msun (km/s)²; read by the caller. */
  energy: f64;

  bodies: Bodies;
  /** The caller's partners or densities. */
  column: usize;
  /** Two slots in `COUPLE_BYTES`. */
  couples: usize;
  /** Each task's sum of m m / r. */
  sums: usize;
  /** For the tree alone: its poles, each cell's float64 centre and mass, and each row's slot. */
  expansions: Expansions;
  centres: usize;
  rowSlots: usize;
}

/** x, y, z, mass, row and partner's row, each as two float64 lanes. */
const COUPLE_BYTES: usize = 96;
const BAND_SLOTS: i32 = 64;

export function attachSurvey(survey: Survey, bodies: Bodies, couples: usize, sums: usize): void {
  survey.bodies = bodies;
  survey.couples = couples;
  survey.sums = sums;
}

export function setSurveyColumn(survey: Survey, column: usize): void {
  survey.column = column;
}

/** Address of a slot's x; its other numbers follow at steps of 16 bytes. @inline */
export function preciseSlotAt(survey: Survey, slot: i32): usize {
  return survey.couples + <usize>(slot >> 1) * COUPLE_BYTES + <usize>(slot & 1) * 8;
}

/** A slot without a row gets no mass, and a place of its own far from every body. */
export function copyPrecisely(survey: Survey, slot: i32, row: i32): void {
  const bodies = survey.bodies;
  const body = preciseSlotAt(survey, slot);
  store<f64>(body, row < 0 ? 1e15 * <f64>(1 + (slot & 3)) : valueAt(bodies.x, row));
  store<f64>(body, row < 0 ? 0 : valueAt(bodies.y, row), 16);
  store<f64>(body, row < 0 ? 0 : valueAt(bodies.z, row), 32);
  store<f64>(body, row < 0 ? 0 : valueAt(bodies.mass, row), 48);
  store<f64>(body, <f64>row, 64);
  store<f64>(body, row < 0 ? -1 : <f64>entryAt(survey.column, row), 80);
}

/** Task: copies a chunk of the sources in their own order. */
export function gatherCouples(chunk: i32, survey: Survey): void {
  const bodies = survey.bodies;
  for (let slot = 4 * chunk * CHUNK_QUADS; slot < 4 * chunkEnd(bodies, chunk); slot++)
    copyPrecisely(survey, slot, slot < bodies.count ? entryAt(bodies.rows, slot) : -1);
}

/** m / r from a couple to a body, and zero for its partner. @inline */
function potentialOf(couple: usize, body: usize, squaredSoftening: v128): v128 {
  const dx = f64x2.sub(v128.load(couple), v128.load64_splat(body));
  const dy = f64x2.sub(v128.load(couple, 16), v128.load64_splat(body, 16));
  const dz = f64x2.sub(v128.load(couple, 32), v128.load64_splat(body, 32));
  const square = f64x2.add(
    f64x2.add(f64x2.mul(dx, dx), f64x2.mul(dy, dy)),
    f64x2.add(f64x2.mul(dz, dz), squaredSoftening),
  );
  const isPartner = v128.or(
    f64x2.eq(v128.load(couple, 64), v128.load64_splat(body, 80)),
    f64x2.eq(v128.load(couple, 80), v128.load64_splat(body, 64)),
  );
  return v128.andnot(f64x2.div(v128.load(couple, 48), f64x2.sqrt(square)), isPartner);
}

/** The sum of m m / r between one slot and the slots from `first` up to the even `end`. */
export function bindingOf(survey: Survey, slot: i32, first: i32, end: i32): f64 {
  const body = preciseSlotAt(survey, slot);
  const squaredSoftening = f64x2.splat(survey.softening * survey.softening);
  let sum = f64x2.splat(0);
  if (first & 1)
    sum = f64x2.replace_lane(potentialOf(preciseSlotAt(survey, first - 1), body, squaredSoftening), 0, 0);
  const stop = preciseSlotAt(survey, end);
  for (let couple = preciseSlotAt(survey, (first + 1) & ~1); couple < stop; couple += COUPLE_BYTES)
    sum = f64x2.add(sum, potentialOf(couple, body, squaredSoftening));
  return load<f64>(body, 48) * (f64x2.extract_lane(sum, 0) + f64x2.extract_lane(sum, 1));
}

export function energyBandCount(survey: Survey): i32 {
  return (survey.bodies.count + BAND_SLOTS - 1) / BAND_SLOTS;
}

/** Task: all pairs of a band with later slots. The last task, handed out first, is the longest. */
export function sumBandEnergy(task: i32, survey: Survey): void {
  const first = (energyBandCount(survey) - 1 - task) * BAND_SLOTS;
  const end = min(first + BAND_SLOTS, survey.bodies.count);
  let sum: f64 = 0;
  for (let slot = first; slot < end; slot++)
    sum += bindingOf(survey, slot, slot + 1, 4 * survey.bodies.quadCount);
  setValue(survey.sums, task, sum);
}

export function totalEnergy(survey: Survey, tasks: i32): void {
  let sum: f64 = 0;
  for (let task = 0; task < tasks; task++) sum += valueAt(survey.sums, task);
  survey.energy = -G * sum;
}
