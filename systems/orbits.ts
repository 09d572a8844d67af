import type { Level } from "../ecs/level.js";
import type { System } from "../ecs/phase.js";
import type { Context } from "./context.js";

/** As in asm/core/drift.ts. */
const BODIES_PER_BATCH: number = 256;

/** Brings every binary's orbit up to the end of the step, in SIMD batches. */
export function orbitSystem({ core: { kernels, machine } }: Context): System {
  return {
    name: "orbits",
    run({ count }: Level): void {
      machine.parallel(kernels.settleOrbits, Math.ceil(count / BODIES_PER_BATCH), count);
    },
  };
}
