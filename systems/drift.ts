import type { Level } from "../ecs/level.js";
import type { System } from "../ecs/phase.js";
import type { Context } from "./context.js";

/** Moves the slow bodies that are in no group along straight lines. */
export function driftSystem({ core: { kernels } }: Context): System {
  return { name: "drift", run: (level: Level): void => kernels.drift(level.depth) };
}
