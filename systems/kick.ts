import { GRADIENT, type Level } from "../ecs/level.js";
import type { System } from "../ecs/phase.js";
import type { Context } from "./context.js";

/** Kicks a level's bodies by the pairs that have a slow body in them. The gradient kick takes two passes. */
export function kickSystem({ core: { kernels }, pairs }: Context): System {
  return {
    name: "kick",
    run(level: Level): void {
      const { depth, kick } = level;
      const anyComposite = kernels.beginKick(depth, kick);
      if (kick === GRADIENT) {
        pairs.accelerate(level);
        if (anyComposite) kernels.accelerateMembers(depth, kick, 0);
        kernels.displace(depth);
      }
      pairs.accelerate(level);
      if (anyComposite) kernels.accelerateMembers(depth, kick, 1);
      kernels.finishKick(depth, kick);
    },
  };
}
