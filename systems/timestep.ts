import type { Level } from "../ecs/level.js";
import type { System } from "../ecs/phase.js";
import type { Context } from "./context.js";

/** Free-fall and fly-by steps from all of a level's pairs but the close ones, which it marks. */
export function timestepSystem({ core, pairs }: Context): System {
  return {
    name: "timestep",
    run(level: Level): void {
      core.overBodies(core.kernels.beginRates, level);
      pairs.rate(level);
      core.overBodies(core.kernels.finishRates, level);
    },
  };
}
