import { CONTROL } from "../compute/controls.js";
import type { Level } from "../ecs/level.js";
import type { System } from "../ecs/phase.js";
import { length } from "../physics/vector.js";
import { GRAVITY } from "../physics/units.js";
import { type Context, TUNE } from "./context.js";
import { ClusterScales } from "./top-step.js";

const SPEED_SAMPLES: number = 2048;
const MOST_FIRST_TRIES: number = 12;
/** The radius stays as it is while the neighbours are within this factor of their target, and so the far force does. */
const SLACK: number = 1.3;
/** So does the step, within this share: steps of one length keep the energy best. */
const STEP_SLACK: number = 0.12;

/** Records how many neighbours the last search found, and how fast they pass. */
export function noteNeighbours({ search: { pairs }, bodies, velocity: { x, y, z }, carried }: Context, count: number): void {
  const stride = 1 + ((count / SPEED_SAMPLES) | 0);
  let sum = 0;
  let samples = 0;
  for (let pair = 0; pair < count; pair += stride, samples++) {
    const a = pairs[2 * pair];
    const b = pairs[2 * pair + 1];
    sum += length(x[a] - x[b], y[a] - y[b], z[a] - z[b]);
  }
  carried.neighbours = (2 * count) / bodies.count;
  carried.neighbourSpeed = samples > 0 ? sum / samples : 0;
}

/** Chooses the split radius for a set number of neighbours, and the far step from the time to cross it. */
export function splitChoiceSystem(context: Context, neighbours: number, farStep: number): System {
  const { carried, core, search, bodies, velocity } = context;
  const target = neighbours > 0 ? neighbours : Math.min(TUNE.nmax ?? 40, Math.max(TUNE.nmin ?? 4, context.world.stars / (TUNE.ndiv ?? 256)));
  const revise = (): boolean => {
    const excess = carried.neighbours / target;
    if (excess < SLACK && excess > 1 / SLACK) return false;
    carried.splitRadius /= Math.cbrt(Math.max(excess, 1 / 8));
    return true;
  };
  const start = (count: number): void => {
    const scales = new ClusterScales(context);
    scales.measure();
    // From below, as a list for too large a radius may not fit in memory.
    carried.splitRadius = 0.2 * scales.radius * Math.cbrt(target / count);
    for (let tries = 0; tries < MOST_FIRST_TRIES; tries++) {
      noteNeighbours(context, search.find(bodies, velocity, carried.splitRadius, 0));
      if (!revise()) return;
    }
  };
  return {
    name: "top_step",
    run({ count }: Level): void {
      if (Number.isFinite(carried.splitRadius)) revise();
      else start(count);
      const radius = carried.splitRadius;
      // Free fall among the neighbours matters when the stars start cold.
      const fall2 = (GRAVITY * target * core.controls[CONTROL.meanMass]) / radius;
      const step = ((TUNE.fs ?? 1) * farStep * radius) / Math.sqrt(carried.neighbourSpeed ** 2 + fall2);
      if (!(Math.abs(step / carried.wantedStep - 1) < STEP_SLACK)) carried.wantedStep = step;
      core.controls[CONTROL.splitRadius] = radius;
      core.controls[CONTROL.typicalTide] = ((TUNE.a ?? 3) * target * core.controls[CONTROL.meanMass]) / radius ** 3;
    },
  };
}
