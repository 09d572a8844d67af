import type { ListedPairs } from "../compute/pair-source.js";
import type { Level } from "../ecs/level.js";
import type { System } from "../ecs/phase.js";
import { type Context, TUNE } from "./context.js";
import { noteNeighbours } from "./split-choice.js";

/** Lists the pairs that come within the split radius during the top-level step. */
export function nearPairSystem(context: Context, listed: ListedPairs): System {
  const { search, bodies, velocity, carried } = context;
  return {
    name: "neighbour_search",
    run(top: Level): void {
      const count = search.find(bodies, velocity, (TUNE.margin ?? 1.02) * carried.splitRadius, top.step);
      noteNeighbours(context, count);
      listed.use(search.pairs, count);
    },
  };
}
