// The far force by the fast multipole method. Expansions act one way, each on the branch that owns the
// target. Close leaves are summed pair by pair, once for both.
import { QUAD_BYTES, quadAt, setValue, slotAt, valueAt } from "./bodies";
import { Expansions } from "./expansions";
import { splat } from "./lanes";
import { evaluate, inherit, loadPoles, settle, translatePoles } from "./locals";
import { attractDistantly, attractSmoothly, holdTargets, releaseTargets } from "./pairs";
import { loadOffsets, NO_CELL, poleAt } from "./poles";
import { clearFrame, frameAt, runInFrame, runWide } from "./rows";
import { tideArea } from "./scratch";
import { addTide, startTide, tensorOf, tideUnit, wantsTide } from "./tides";
import { postLedger, Sweep, shareOf } from "./totals";
import { Cell, cellAt } from "./tree";
import { ownsPair, walkBranch } from "./walk";

/** Parts of the lower half of the tide area, after the visitor: six vectors of sums, then copies of close quads. */
const TIDE_SUMS: usize = 64;
const TIDE_SOURCES: usize = 192;
const TIDE_BATCH_BYTES: usize = 256 * QUAD_BYTES;

@unmanaged
class ForceVisitor {
  sweep: Sweep;
  expansions: Expansions;
  /** Whether the current leaf has a body that wants its tide. */
  hasTides: bool;
  tideSourcesEnd: usize;

  enter(parent: i32, number: i32, _isFirst: bool): void {
    const expansions = this.expansions;
    const cell = cellAt(expansions.bodies, number);
    const frame = frameAt(cell.depth);
    if (parent === NO_CELL) clearFrame(frame, expansions.order);
    else
      inherit(
        expansions,
        poleAt(expansions, parent),
        frameAt(cell.depth - 1),
        poleAt(expansions, number),
        frame,
      );
    if (cell.child !== 0) return;
    this.hasTides = false;
    this.tideSourcesEnd = tideArea() + TIDE_SOURCES;
    for (let slot = 4 * cell.first; this.sweep.wanted !== 0 && slot < 4 * cell.end; slot++) {
      if (!wantsTide(this.sweep, slot)) continue;
      startTide(this.sweep, slot, cell.first, cell.end);
      this.hasTides = true;
    }
    holdTargets(this.sweep, cell.first, cell.end);
    attractSmoothly(this.sweep, cell.first, cell.end);
  }

  meetPoles(number: i32, batch: usize): void {
    const expansions = this.expansions;
    loadPoles(expansions, batch);
    translatePoles(expansions, poleAt(expansions, number), frameAt(cellAt(expansions.bodies, number).depth));
  }

  meetLeaf(number: i32, otherNumber: i32, isApart: bool): void {
    const leaf = cellAt(this.sweep.bodies, number);
    const other = cellAt(this.sweep.bodies, otherNumber);
    if (this.hasTides) this.collectTideSources(leaf, other);
    if (!ownsPair(leaf, other)) return;
    if (isApart) attractDistantly(this.sweep, other.first, other.end);
    else attractSmoothly(this.sweep, other.first, other.end);
  }

  leave(number: i32): void {
    const expansions = this.expansions;
    const cell = cellAt(expansions.bodies, number);
    const frame = frameAt(cell.depth);
    runInFrame(expansions.unfoldLocals, frame);
    if (cell.child !== 0) return;
    releaseTargets(this.sweep);
    if (this.hasTides) this.addCloseTides(cell);
    settle(expansions, frame);
    for (let first = cell.first; first < cell.end; first += 4) {
      loadOffsets(expansions.bodies, poleAt(expansions, number), first, cell.end, 1);
      runWide(expansions.monomials);
      for (let quad = first; quad < min(first + 4, cell.end); quad++) {
        evaluate(expansions.gradient, frame, quad - first, shareOf(this.sweep, quad));
        if (this.hasTides) this.addDistantTides(frame, quad, quad - first);
      }
    }
  }

  private collectTideSources(leaf: Cell, other: Cell): void {
    let end = this.tideSourcesEnd;
    const stop = quadAt(this.sweep.bodies, other.end);
    for (let from = quadAt(this.sweep.bodies, other.first); from < stop; from += 16, end += 16)
      v128.store(end, v128.load(from));
    this.tideSourcesEnd = end;
    if (end >= tideArea() + TIDE_SOURCES + TIDE_BATCH_BYTES) this.addCloseTides(leaf);
  }

  private addCloseTides(leaf: Cell): void {
    for (let slot = 4 * leaf.first; slot < 4 * leaf.end; slot++)
      if (wantsTide(this.sweep, slot))
        addTide(this.sweep, slot, tideArea() + TIDE_SOURCES, this.tideSourcesEnd);
    this.tideSourcesEnd = tideArea() + TIDE_SOURCES;
  }

  private addDistantTides(frame: usize, quad: i32, place: i32): void {
    const sums = tideArea() + TIDE_SUMS;
    for (let at: usize = 0; at < 96; at += 16) v128.store(sums + at, splat(0));
    evaluate(this.expansions.diagonalTide, frame, place, sums);
    evaluate(this.expansions.crossTide, frame, place, sums + 48);
    for (let slot = 4 * quad; slot < 4 * quad + 4; slot++) {
      if (!wantsTide(this.sweep, slot)) continue;
      const tensor = tensorOf(this.sweep, slot);
      const unit = tideUnit(this.sweep) / <f64>load<f32>(slotAt(this.sweep.bodies, slot), 48);
      for (let component = 0; component < 6; component++) {
        const sum = load<f32>(sums + <usize>(16 * component + 4 * (slot & 3)));
        setValue(tensor, component, valueAt(tensor, component) + unit * <f64>sum);
      }
    }
  }
}

/** Task: the forces and tides on a branch, and the reactions of its close pairs. */
export function sweepBranch(branch: i32, sweep: Sweep): void {
  const visitor = changetype<ForceVisitor>(tideArea());
  visitor.sweep = sweep;
  visitor.expansions = sweep.expansions;
  walkBranch(visitor, branch);
  postLedger(sweep);
}
