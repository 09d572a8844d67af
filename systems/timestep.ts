import type { Level } from "../ecs/level.js";
import type { System } from "../ecs/phase.js";
import type { Context } from "./context.js";

/** Free-fall and fly-by steps from all of a level's pairs but the close ones, which it marks. */
export function timestepSystem({ core: { kernels }, pairs }: Context): System {
  return {
    name: "timestep",
    run(level: Level): void {
      kernels.beginRates(level.depth);
      pairs.rate(level);
      kernels.finishRates(level.depth);
    },
  };
}
