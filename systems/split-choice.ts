import { CONTROL } from "../compute/controls.js";
import type { Level } from "../ecs/level.js";
import type { System } from "../ecs/phase.js";
import { GRAVITY } from "../physics/units.js";
import type { Context } from "./context.js";
import { findNearPairs } from "./near-pairs.js";

const MOST_FIRST_TRIES: number = 12;
/** The radius stays while the neighbours are within this factor of their target: a change costs two far sums. */
const RADIUS_SLACK: number = 1.3;
/** The step stays while it is within this share of the best: steps of one length keep the energy best. */
const STEP_SLACK: number = 0.12;
/** In split radii. The far force sees a subsystem as a point, so in a very dense cluster they must be smaller. */
const LARGEST_SUBSYSTEM: number = 1 / 30;

/** Near and far forces cost least together at a number that grows with a direct sum, and levels off with the tree. */
export function bestNeighbours(stars: number): number {
  return Math.min(14, Math.max(4, stars / 256));
}

/** With few stars a far sum is cheap, and a shorter step pays for itself by leaving the focus less to do. */
function smallClusterFactor(stars: number): number {
  return Math.min(1, Math.max(0.8, Math.cbrt(stars / 2048)));
}

/** Chooses the split radius that holds `target` neighbours, and the far step from the time that they take to cross it. */
export class SplitChoiceSystem implements System {
  readonly name: string = "top_step";
  private readonly subsystemRadius: number;

  constructor(
    private readonly context: Context,
    private readonly target: number,
    private readonly farStep: number,
  ) {
    this.subsystemRadius = context.core.controls[CONTROL.subsystemRadius];
  }

  run({ count }: Level): void {
    const { carried, core } = this.context;
    if (Number.isFinite(carried.splitRadius)) this.reviseRadius();
    else this.findFirstRadius(count);
    const radius = carried.splitRadius;
    const neighbourMass = this.target * core.controls[CONTROL.meanMass];
    // Free fall among the neighbours matters when the stars start cold.
    const speed = Math.sqrt(
      carried.neighbourSpeed * carried.neighbourSpeed + (GRAVITY * neighbourMass) / radius,
    );
    const step = (smallClusterFactor(this.context.world.stars) * this.farStep * radius) / speed;
    if (Math.abs(step / carried.wantedStep - 1) > STEP_SLACK) carried.wantedStep = step;
    core.controls[CONTROL.splitRadius] = radius;
    core.controls[CONTROL.subsystemRadius] = Math.min(this.subsystemRadius, LARGEST_SUBSYSTEM * radius);
    core.kernels.tabulateSplit();
    core.controls[CONTROL.typicalTide] = (3 * neighbourMass) / (radius * radius * radius);
  }

  /** Returns whether it changed. */
  private reviseRadius(): boolean {
    const { carried, bodies } = this.context;
    const excess = carried.neighbours / Math.min(this.target, bodies.count / 8);
    if (excess < RADIUS_SLACK && excess > 1 / RADIUS_SLACK) return false;
    carried.splitRadius /= Math.cbrt(Math.max(excess, 1 / 8));
    return true;
  }

  /** From below, as the list for too large a radius may not fit in memory. */
  private findFirstRadius(count: number): void {
    const { carried, core } = this.context;
    core.kernels.measureCluster();
    carried.splitRadius = 0.2 * core.controls[CONTROL.clusterRadius] * Math.cbrt(this.target / count) || 1;
    for (let tries = 0; tries < MOST_FIRST_TRIES; tries++) {
      findNearPairs(this.context, 0);
      if (!this.reviseRadius()) return;
    }
  }
}
