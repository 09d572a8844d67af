import { CONTROL } from "../compute/controls.js";
import type { Level } from "../ecs/level.js";
import type { System } from "../ecs/phase.js";
import { GRAVITY } from "../physics/units.js";
import { length } from "../physics/vector.js";
import type { Context } from "./context.js";

/** Without a split the top step only says how often all bodies meet: about once while one passes its neighbour. */
export function topStepSystem({ core: { kernels, controls }, carried }: Context): System {
  return {
    name: "top_step",
    run({ count }: Level): void {
      kernels.measureCluster();
      const mass = controls[CONTROL.clusterMass];
      const radius = controls[CONTROL.clusterRadius];
      const speed = Math.max(controls[CONTROL.clusterSpeed], Math.sqrt((0.5 * GRAVITY * mass) / radius));
      controls[CONTROL.typicalTide] = (10 * mass) / (radius * radius * radius);
      carried.wantedStep = count > 1 ? radius / speed / Math.cbrt(count) : Number.POSITIVE_INFINITY;
    },
  };
}

/** In free-fall times √(r³/GM) of the outer orbits. */
const WHOLE_STEP: number = 100;

/** A few-body problem is cut into steps only so that it can report progress and be interrupted. */
export function wholeStepSystem({ world: { star, body, orbit, shape }, carried }: Context): System {
  const freeFall = (distance: number, mass: number): number =>
    distance * Math.sqrt(distance / (GRAVITY * mass));
  return {
    name: "top_step",
    run({ bodies, count }: Level): void {
      let shortest = Number.POSITIVE_INFINITY;
      for (let index = 0; index < count; index++) {
        const a = bodies[index];
        const satellite = star.satellite[a];
        if (satellite !== 0 && (star.satellite[satellite] !== 0 || orbit.inner[satellite] !== 0)) {
          const at = 8 * satellite;
          shortest = Math.min(
            shortest,
            freeFall(length(orbit.state[at], orbit.state[at + 1], orbit.state[at + 2]), body.mass[a]),
          );
        }
        for (let earlier = 0; earlier < index; earlier++) {
          const b = bodies[earlier];
          const distance = length(body.x[a] - body.x[b], body.y[a] - body.y[b], body.z[a] - body.z[b]);
          // A star may pass through a binary's centre of mass, and that is no reason for a step of nothing.
          const size = Math.max(distance, shape.outline[4 * a], shape.outline[4 * b]);
          shortest = Math.min(shortest, freeFall(size, body.mass[a] + body.mass[b]));
        }
      }
      carried.wantedStep = WHOLE_STEP * shortest;
    },
  };
}
