import { CONTROL } from "../compute/controls.js";
import type { ListedPairs } from "../compute/pair-source.js";
import type { Level } from "../ecs/level.js";
import type { System } from "../ecs/phase.js";
import type { Context } from "./context.js";

/** Paths bend, so the list reaches a little beyond the split radius. */
const MARGIN: number = 1.02;

/** Searches, and records how many neighbours there are and how fast they pass. Returns the number of pairs. */
export function findNearPairs({ search, bodies, velocity, carried, core }: Context, span: number): number {
  const count = search.find(bodies, velocity, MARGIN * carried.splitRadius, span);
  core.kernels.measureNeighbours(search.pairs.byteOffset, count);
  carried.neighbours = core.controls[CONTROL.neighbours];
  carried.neighbourSpeed = core.controls[CONTROL.neighbourSpeed];
  return count;
}

/** Gives the recursion the pairs that come within the split radius during the top-level step. */
export function nearPairSystem(context: Context, listed: ListedPairs): System {
  return {
    name: "neighbour_search",
    run(top: Level): void {
      const count = findNearPairs(context, top.step);
      listed.use(context.search.pairs, count);
    },
  };
}
