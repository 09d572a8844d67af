import type { Level } from "../ecs/level.js";
import type { System } from "../ecs/phase.js";
import type { Context } from "./context.js";

/** Fewer groups than this are not worth handing to other threads. */
const FEWEST_THREADED_GROUPS: number = 4;

/** Evolves each slow group under its own gravity. Binaries form, swap partners and break up here. */
export function subsystemSystem({ core: { kernels, machine } }: Context): System {
  return {
    name: "subsystem",
    run({ depth }: Level): void {
      const groups = kernels.unpackGroups(depth);
      if (groups === 0) return;
      if (groups >= FEWEST_THREADED_GROUPS) machine.parallel(kernels.solveGroup, groups, depth);
      else for (let group = 0; group < groups; group++) kernels.solveGroup(group, depth);
      kernels.packGroups(depth, groups);
    },
  };
}
