import type { Level } from "../ecs/level.js";
import type { Context } from "./context.js";

/** How far the step may change before forces from earlier steps no longer count as evenly spaced. */
const STEP_SLACK: number = 0.03;
/** Past forces that a prediction needs besides the present one. */
const DEPTH: number = 3;

/**
 * The gradient kick displaces the bodies by their far force in the middle of the step. That need only be right to
 * second order, so it is predicted from the last four far kicks, half a step apart, which saves one sum in three.
 * The weights are exact for 1, t, t³ and t⁵: it is the odd powers that would make the energy drift.
 */
export class FarHistory {
  constructor(private readonly context: Context) {}

  forget(): void {
    this.context.carried.pastForces = 0;
  }

  /** Keeps the stored force before it is overwritten. With `predict`, puts the next one in its place if it can. */
  advance(top: Level, predict: boolean): boolean {
    const { carried, world } = this.context;
    if (Math.abs(top.step / carried.pastStep - 1) > STEP_SLACK) this.forget();
    const predicted = predict && carried.pastForces === DEPTH;
    this.shift(world.far.x, 0, predicted);
    this.shift(world.far.y, DEPTH, predicted);
    this.shift(world.far.z, 2 * DEPTH, predicted);
    carried.pastForces = Math.min(DEPTH, carried.pastForces + 1);
    carried.pastStep = top.step;
    return predicted;
  }

  private shift(force: Float64Array, offset: number, predicted: boolean): void {
    const { rows, count } = this.context.bodies;
    const { past } = this.context.world.far;
    for (let index = 0; index < count; index++) {
      const body = rows[index];
      const at = 3 * DEPTH * body + offset;
      const present = force[body];
      if (predicted) force[body] = 2.8 * (present - past[at]) + 1.2 * past[at + 1] - 0.2 * past[at + 2];
      past[at + 2] = past[at + 1];
      past[at + 1] = past[at];
      past[at] = present;
    }
  }
}
