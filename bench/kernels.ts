import { getHeapSpaceStatistics } from "node:v8";
import { chooseDynamics } from "../dynamics.js";
import { FIRST_ENTITY } from "../ecs/world.js";
import { resolveSettings } from "../io/settings.js";
import { generateCluster } from "../setup/cluster.js";
import { Simulation } from "../simulation.js";
import { listBodies } from "../systems/roster.js";

/** As many as the calibration loop has. */
const STARS: number = 4096;
const SWEEPS: number = 60;

/** The float64 all-pairs kernel on one thread, best of many sweeps, counting N(N - 1) pairs a sweep. */
export function measureForceKernel(): { pairsPerSecond: number } {
  const settings = resolveSettings({ cluster: { n: STARS }, integrator: { split: false } });
  const stars = generateCluster(settings.cluster, settings.seed);
  const { context } = chooseDynamics(STARS, settings, 1);
  for (const name of ["mass", "x", "y", "z"] as const)
    context.world.body[name].set(stars[name], FIRST_ENTITY);
  listBodies(context);
  let shortest = Number.POSITIVE_INFINITY;
  for (let sweep = 0; sweep < SWEEPS; sweep++) {
    const start = performance.now();
    context.core.overBodies(context.core.kernels.beginKick, context.core.stack.levels[0]);
    context.pairs.accelerate(context.core.stack.levels[0]);
    shortest = Math.min(shortest, performance.now() - start);
  }
  return { pairsPerSecond: (1000 * STARS * (STARS - 1)) / shortest };
}

function youngBytes(): number {
  return getHeapSpaceStatistics().find((space) => space.space_name === "new_space")?.space_used_size ?? 0;
}

/** V8 boxes every number in code that it has not optimised yet, so these steps are not counted. */
const WARM_UP_STEPS: number = 6000;
const STEPS_PER_WINDOW: number = 100;
const WINDOWS: number = 9;

/** Bytes of JavaScript heap that a top-level step takes, with all its levels: the median over some windows. */
export function measureStepAllocation(): { steps: number; bytesPerStep: number } {
  const settings = resolveSettings({ cluster: { n: 600, binary_fraction: 0.2, mass_function: "equal" } });
  const simulation = new Simulation(generateCluster(settings.cluster, settings.seed), settings, 1);
  const bytesOver = (steps: number): number => {
    const before = youngBytes();
    for (let step = 0; step < steps; step++) simulation.step(1e6);
    return youngBytes() - before;
  };
  bytesOver(WARM_UP_STEPS);
  // Reading the heap's size allocates too. A window with a collection in it comes out negative.
  const windows = Array.from({ length: WINDOWS }, () => bytesOver(STEPS_PER_WINDOW) - bytesOver(0)).sort(
    (a, b) => a - b,
  );
  return { steps: WINDOWS * STEPS_PER_WINDOW, bytesPerStep: windows[WINDOWS >> 1] / STEPS_PER_WINDOW };
}
