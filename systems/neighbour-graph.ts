import type { Level } from "../ecs/level.js";
import type { System } from "../ecs/phase.js";
import type { Context } from "./context.js";

/** Links the close pairs that are neighbours. Each connected component is a group, which drifts as a subsystem. */
export function neighbourGraphSystem({ core: { kernels } }: Context): System {
  return { name: "neighbour_graph", run: (level: Level): void => kernels.findGroups(level.depth) };
}
