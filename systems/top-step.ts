import { CONTROL } from "../compute/controls.js";
import type { Level } from "../ecs/level.js";
import type { System } from "../ecs/phase.js";
import { length } from "../physics/vector.js";
import { GRAVITY } from "../physics/units.js";
import type { Context } from "./context.js";

/** The three-body and larger problems that one solver call takes whole last this many of their shortest orbits. */
const ORBITS_PER_WHOLE_STEP: number = 1000;

/** The distance of the typical body from the others, and its speed among them. */
export class ClusterScales {
  radius: number = 0;
  speed: number = 0;
  private readonly values: Float64Array;

  constructor(private readonly context: Context) {
    this.values = new Float64Array(Math.min(context.world.stars, 1024));
  }

  /** Medians over a sample of pairs, which escapers and the cluster's own motion do not disturb. */
  measure(): void {
    const { bodies, velocity } = this.context;
    this.radius = this.medianDifference(bodies.x, bodies.y, bodies.z);
    let mass = 0;
    for (let index = 0; index < bodies.count; index++) mass += bodies.mass[bodies.rows[index]];
    const circular = Math.sqrt((0.5 * GRAVITY * mass) / this.radius);
    this.speed = Math.max(circular, this.medianDifference(velocity.x, velocity.y, velocity.z));
  }

  private medianDifference(x: Float64Array, y: Float64Array, z: Float64Array): number {
    const { rows, count } = this.context.bodies;
    const samples = Math.min(count, this.values.length);
    this.values.fill(Number.POSITIVE_INFINITY);
    for (let sample = 0; sample < samples; sample++) {
      const index = Math.floor((sample * count) / samples);
      const a = rows[index];
      const b = rows[(index + (count >> 1)) % count];
      this.values[sample] = length(x[a] - x[b], y[a] - y[b], z[a] - z[b]);
    }
    return this.values.sort()[samples >> 1];
  }
}

/** Without a split the top step only says how often all bodies meet: about once while one passes its neighbour. */
export function topStepSystem(context: Context): System {
  const scales = new ClusterScales(context);
  return {
    name: "top_step",
    run({ count }: Level): void {
      scales.measure();
      const passage = scales.radius / scales.speed / Math.cbrt(count);
      const { controls } = context.core;
      controls[CONTROL.typicalTide] = (10 * count * controls[CONTROL.meanMass]) / scales.radius ** 3;
      context.carried.wantedStep = count > 1 && passage > 0 ? passage : Number.POSITIVE_INFINITY;
    },
  };
}

/** A few-body problem is cut into steps only so that it can report progress and be interrupted. */
export function wholeStepSystem({ world: { star, orbit, stars, rows }, carried }: Context): System {
  return {
    name: "top_step",
    run(): void {
      let shortest = Number.POSITIVE_INFINITY;
      for (let entity = 1; entity < rows && stars > 2; entity++) {
        if (star.primary[entity] === 0) continue;
        const at = 8 * entity;
        const { state } = orbit;
        const speed2 = state[at + 3] ** 2 + state[at + 4] ** 2 + state[at + 5] ** 2;
        const binding = 2 / Math.sqrt(state[at] ** 2 + state[at + 1] ** 2 + state[at + 2] ** 2) - speed2 / state[at + 6];
        shortest = Math.min(shortest, (2 * Math.PI) / Math.sqrt(state[at + 6] * binding ** 3));
      }
      carried.wantedStep = ORBITS_PER_WHOLE_STEP * shortest;
    },
  };
}
