import { STATUS } from "../compute/controls.js";
import type { ListedPairs } from "../compute/pair-source.js";
import type { Level } from "../ecs/level.js";
import type { System } from "../ecs/phase.js";
import { type Context, TUNE } from "./context.js";
import { listBodies } from "./roster.js";
import { noteNeighbours } from "./split-choice.js";

/** Paths bend, so the list reaches a little beyond the split radius. */
const MARGIN: number = TUNE.margin ?? 1.025;

/** Lists the pairs that come within the split radius during the near problem's step. */
export function nearPairSystem(context: Context, listed: ListedPairs): System {
  const { search, bodies, velocity, carried } = context;
  const { kernels, status } = context.core;
  let extended: Int32Array = new Int32Array(0);
  return {
    name: "neighbour_search",
    run(top: Level): void {
      listBodies(context);
      const count = search.find(bodies, velocity, MARGIN * carried.splitRadius, top.step);
      noteNeighbours(context, count);
      kernels.listFocus();
      const added = status[STATUS.focusCount] * status[STATUS.aroundCount];
      if (added === 0) {
        listed.use(search.pairs, count);
        return;
      }
      const words = search.pairs.length + 3 * added;
      if (extended.length < words) extended = context.world.arena.allocate(Int32Array, 2 * words);
      listed.use(extended, kernels.addFocusPairs(search.pairs.byteOffset, count, extended.byteOffset));
    },
  };
}
