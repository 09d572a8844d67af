// The potential energy by the fast multipole method. Close pairs and the monopole terms are summed in
// float64; the higher moments are a small correction, for which float32 is enough.
import { entryAt, RADIUS, setEntry, setValue, valueAt } from "./bodies";
import { Expansions, POLE_MASS } from "./expansions";
import { addTo, sumOfLanes } from "./lanes";
import { BATCH, loadPoles, translatePoles } from "./locals";
import { momentsOf, NO_CELL, poleAt } from "./poles";
import { bindingOf, copyPrecisely, preciseSlotAt, Survey } from "./potential";
import { clearFrame, endOf, firstStep, frameAt, POLES, STEP_BYTES, Step, WIDE, wideRow } from "./rows";
import { targetArea } from "./scratch";
import { Cell, cellAt } from "./tree";
import { ownsPair, walkBranch } from "./walk";

/** Poles are at least this many softening lengths apart, since only their monopoles are softened. */
const GAP_PER_SOFTENING: f64 = 100;
const GAP_PER_MEDIAN_DISTANCE: f64 = 1e-3;
/** In pc, for bodies that nearly all coincide. */
const LEAST_GAP: f64 = 1e-12;

/** In Msun and pc. */
@unmanaged
class Centre {
  x: f64;
  y: f64;
  z: f64;
  mass: f64;
}

/** @inline */
function centreAt(survey: Survey, number: i32): Centre {
  return changetype<Centre>(survey.centres + <usize>number * offsetof<Centre>());
}

/** Sets the radius of the call, which no two poles come within. */
export function setSurveyTree(survey: Survey, expansions: Expansions, centres: usize, rowSlots: usize): void {
  const bodies = survey.bodies;
  survey.expansions = expansions;
  survey.centres = centres;
  survey.rowSlots = rowSlots;
  const gap = max(GAP_PER_SOFTENING * survey.softening, GAP_PER_MEDIAN_DISTANCE * bodies.medianDistance);
  bodies.radius = max(gap, LEAST_GAP);
  bodies.scale = <f64>RADIUS / bodies.radius;
}

function absorb(centre: Centre, x: f64, y: f64, z: f64, mass: f64): void {
  if (mass === 0) return;
  centre.mass += mass;
  const fraction = mass / centre.mass;
  centre.x += fraction * (x - centre.x);
  centre.y += fraction * (y - centre.y);
  centre.z += fraction * (z - centre.z);
}

/** From a leaf's bodies, or from the centres of a cell's children. */
function locateCentre(survey: Survey, number: i32): void {
  const cell = cellAt(survey.bodies, number);
  const centre = centreAt(survey, number);
  memory.fill(changetype<usize>(centre), 0, offsetof<Centre>());
  for (let child = cell.child; cell.child !== 0 && child < cell.child + 2; child++) {
    const part = centreAt(survey, child);
    absorb(centre, part.x, part.y, part.z, part.mass);
  }
  for (let slot = 4 * cell.first; cell.child === 0 && slot < 4 * cell.end; slot++) {
    const row = entryAt(survey.bodies.slotRows, slot);
    copyPrecisely(survey, slot, row);
    if (row >= 0) setEntry(survey.rowSlots, row, slot);
    const body = preciseSlotAt(survey, slot);
    absorb(centre, load<f64>(body), load<f64>(body, 16), load<f64>(body, 32), load<f64>(body, 48));
  }
}

function locateCentres(survey: Survey, number: i32): void {
  const child = cellAt(survey.bodies, number).child;
  if (child !== 0) {
    locateCentres(survey, child);
    locateCentres(survey, child + 1);
  }
  locateCentre(survey, number);
}

function isSource(survey: Survey, row: i32): bool {
  const slot = entryAt(survey.rowSlots, row);
  return slot < 4 * survey.bodies.quadCount && entryAt(survey.bodies.slotRows, slot) === row;
}

/** @inline */
function squaredSeparation(survey: Survey, row: i32, other: i32): f64 {
  const x = valueAt(survey.bodies.x, row) - valueAt(survey.bodies.x, other);
  const y = valueAt(survey.bodies.y, row) - valueAt(survey.bodies.y, other);
  const z = valueAt(survey.bodies.z, row) - valueAt(survey.bodies.z, other);
  return x * x + y * y + z * z;
}

/** Partners this far apart may meet through poles, where no mask reaches; so they are subtracted instead. */
function hasWidePartner(survey: Survey, row: i32): bool {
  const partner = row < 0 ? -1 : entryAt(survey.column, row);
  return (
    partner >= 0 && 4 * squaredSeparation(survey, row, partner) > survey.bodies.radius * survey.bodies.radius
  );
}

/** Task: makes the float64 copies of a branch's bodies and centres. */
export function copyBranch(branch: i32, survey: Survey): void {
  const number = entryAt(survey.bodies.branches, branch);
  const cell = cellAt(survey.bodies, number);
  locateCentres(survey, number);
  for (let slot = 4 * cell.first; slot < 4 * cell.end; slot++)
    if (hasWidePartner(survey, entryAt(survey.bodies.slotRows, slot)))
      store<f64>(preciseSlotAt(survey, slot), -1, 80);
}

export function copyCrown(survey: Survey): void {
  for (let index = survey.bodies.crownSize - 1; index >= 0; index--)
    locateCentre(survey, entryAt(survey.bodies.crown, index));
}

/** The sum of m m / r over the wide partners of a cell's bodies, each pair from one side. */
function wideBinding(survey: Survey, cell: Cell): f64 {
  const bodies = survey.bodies;
  let sum: f64 = 0;
  for (let slot = 4 * cell.first; slot < 4 * cell.end; slot++) {
    const row = entryAt(bodies.slotRows, slot);
    if (!hasWidePartner(survey, row)) continue;
    const partner = entryAt(survey.column, row);
    if (!isSource(survey, partner) || (partner < row && entryAt(survey.column, partner) === row)) continue;
    const distance = sqrt(squaredSeparation(survey, row, partner) + survey.softening * survey.softening);
    sum += (valueAt(bodies.mass, row) * valueAt(bodies.mass, partner)) / distance;
  }
  return sum;
}

@unmanaged
class EnergyVisitor {
  survey: Survey;
  expansions: Expansions;
  isFirst: bool;
  /** Of m m / r. */
  sum: f64;

  enter(_parent: i32, number: i32, isFirst: bool): void {
    const cell = cellAt(this.survey.bodies, number);
    this.isFirst = isFirst;
    clearFrame(frameAt(0), this.expansions.order);
    for (let slot = 4 * cell.first; cell.child === 0 && slot < 4 * cell.end; slot++)
      this.sum += bindingOf(this.survey, slot, slot + 1, 4 * cell.end);
  }

  /** Each pair of cells comes twice, and adds half its energy each time. */
  meetPoles(number: i32, batch: usize): void {
    if (!this.isFirst) return;
    const centre = centreAt(this.survey, number);
    const squaredSoftening = this.survey.softening * this.survey.softening;
    let potential: f64 = 0;
    for (let index = 0; index < BATCH && entryAt(batch, index) !== NO_CELL; index++) {
      const other = centreAt(this.survey, entryAt(batch, index));
      const x = other.x - centre.x;
      const y = other.y - centre.y;
      const z = other.z - centre.z;
      if (other.mass > 0) potential += other.mass / sqrt(x * x + y * y + z * z + squaredSoftening);
    }
    if (centre.mass > 0) this.sum += 0.5 * centre.mass * potential;
    loadPoles(this.expansions, batch);
    // A local expansion has no constant term, so a monopole meets higher moments from one side only.
    const masses = wideRow(POLES + POLE_MASS);
    for (let lanes = masses; lanes < masses + WIDE; lanes += 16) addTo(lanes, v128.load(lanes));
    translatePoles(this.expansions, poleAt(this.expansions, number), frameAt(0));
  }

  meetLeaf(number: i32, otherNumber: i32, _isApart: bool): void {
    const leaf = cellAt(this.survey.bodies, number);
    const other = cellAt(this.survey.bodies, otherNumber);
    if (!ownsPair(leaf, other)) return;
    let sum: f64 = 0;
    for (let slot = 4 * other.first; slot < 4 * other.end; slot++)
      sum += bindingOf(this.survey, slot, 4 * leaf.first, 4 * leaf.end);
    this.sum += sum;
  }

  meetLopsided(_number: i32, _other: i32): bool {
    return false;
  }

  leave(number: i32): void {
    const bodies = this.survey.bodies;
    const end = endOf(this.expansions.keptMoments);
    let moment = momentsOf(poleAt(this.expansions, number));
    let sum: f64 = 0;
    for (let at = firstStep(this.expansions.keptMoments); at < end; at += STEP_BYTES, moment += 4) {
      const step = changetype<Step>(at);
      const local = sumOfLanes(v128.load(frameAt(0) + step.out));
      // A cell too wide to meet any pole may have moments that overflowed.
      if (local !== 0) sum += <f64>step.k * <f64>load<f32>(moment) * <f64>local;
    }
    this.sum += 0.5 * sum * bodies.massUnit * bodies.massUnit * bodies.scale;
  }
}

/** Task: a branch's part of the sum of m m / r. */
export function sumBranchEnergy(branch: i32, survey: Survey): void {
  const visitor = changetype<EnergyVisitor>(targetArea());
  visitor.survey = survey;
  visitor.expansions = survey.expansions;
  visitor.sum = -wideBinding(survey, cellAt(survey.bodies, entryAt(survey.bodies.branches, branch)));
  walkBranch(visitor, branch);
  setValue(survey.sums, branch, visitor.sum);
}
