import { CONTROL, type ControlName } from "./compute/controls.js";
import { Core } from "./compute/core.js";
import { NeighbourSearch } from "./compute/field/index.js";
import { AllPairs, ListedPairs } from "./compute/pair-source.js";
import type { Plugin } from "./ecs/registry.js";
import { World } from "./ecs/world.js";
import type { Settings } from "./io/settings.js";
import { Carried, type Context } from "./systems/context.js";
import { allPairs, fewBody, gravity, nearFarSplit } from "./systems/gravity.js";

/** Below this, all pairs cost less than the split does. */
const FEWEST_STARS_TO_SPLIT: number = 512;
/** Few stars cost little, and a strong encounter among them is a larger share of the whole. */
const SMALL_CLUSTER_ETA_FACTOR: number = 0.5;
/** In pc/(km/s): a stable multiple whose inner period is shorter than this is averaged in a cluster. */
const SHORTEST_PERIOD: number = 1e-5;

/** How the settings have a number of stars integrated. */
export interface Dynamics {
  readonly context: Context;
  readonly plugins: readonly Plugin<Context>[];
  readonly split: boolean;
  /** In words, for the user. */
  readonly physics: readonly string[];
}

export function setControls({ controls }: Core, values: Partial<Record<ControlName, number>>): void {
  for (const [name, value] of Object.entries(values)) controls[CONTROL[name as ControlName]] = value;
}

/** Builds an empty world for `count` stars, and chooses its scheme. */
export function chooseDynamics(
  count: number,
  { integrator, subsystems }: Settings,
  threads: number,
): Dynamics {
  const radius = integrator.softening > 0 ? 0 : subsystems.radius;
  const whole = radius > 0 && count <= subsystems.few_body_limit;
  const split = integrator.split && integrator.softening === 0 && count >= FEWEST_STARS_TO_SPLIT;
  const eta = integrator.eta * (count < FEWEST_STARS_TO_SPLIT ? SMALL_CLUSTER_ETA_FACTOR : 1);

  const world = new World(count);
  const core = new Core(world, threads);
  setControls(core, {
    gbsTolerance: subsystems.tolerance,
    endTimeTolerance: subsystems.end_time_tolerance,
    solverPairingRadius: Number.POSITIVE_INFINITY,
    quietLimit: subsystems.perturbation_limit,
    solverSteps: subsystems.maximum_steps,
    shortestPeriod: whole ? 0 : SHORTEST_PERIOD,
    freeFallEta: eta * integrator.free_fall_factor,
    flyByEta: eta,
    jerkEta: integrator.jerk_eta,
    gradientEta: integrator.gradient_eta,
    perturbationEta: integrator.perturbation_eta,
    softening: integrator.softening,
    subsystemRadius: whole ? Number.POSITIVE_INFINITY : radius,
    flyByRadius: subsystems.fly_by_radius,
    flyByFactor: subsystems.fly_by_factor,
    perturbationLimit: subsystems.perturbation_limit,
    averagingLimit: subsystems.averaging_limit,
    linkLimit: subsystems.link_limit,
    splitRadius: Number.POSITIVE_INFINITY,
  });

  const listed = new ListedPairs(core);
  const { mass, x, y, z, vx, vy, vz } = world.body;
  const context: Context = {
    world,
    core,
    pairs: split ? listed : new AllPairs(core),
    search: new NeighbourSearch(core.machine, world.rows),
    bodies: { count: 0, rows: core.stack.order, mass, x, y, z },
    velocity: { x: vx, y: vy, z: vz },
    carried: new Carried(),
  };
  const { neighbours, far_step: farStep, far_method: method, far_tolerance: tolerance } = integrator;
  const scheme = whole
    ? fewBody
    : split
      ? nearFarSplit(listed, { neighbours, farStep, method, tolerance })
      : allPairs;
  const physics = [
    integrator.softening > 0
      ? `Newtonian gravity, softened over ${integrator.softening} pc`
      : "Newtonian point masses",
    whole ? "one regularised subsystem" : `HHS-FSI ${split ? "with the near/far split" : "over all pairs"}`,
    ...(whole || radius === 0 ? [] : [`subsystems within ${radius} pc`]),
  ];
  return { context, plugins: [gravity, scheme], split, physics };
}
