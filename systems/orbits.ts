import type { Level } from "../ecs/level.js";
import type { System } from "../ecs/phase.js";
import type { Context } from "./context.js";
import { listBodies } from "./roster.js";

/** As in asm/core/drift.ts. */
const BODIES_PER_BATCH: number = 256;

/** Brings every binary's orbit up to the end of the step, in SIMD batches, and makes one body of each stable multiple. */
export function orbitSystem(context: Context): System {
  const { kernels, machine } = context.core;
  return {
    name: "orbits",
    run({ count }: Level): void {
      machine.parallel(kernels.settleOrbits, Math.ceil(count / BODIES_PER_BATCH), count);
      if (kernels.nestGroups()) listBodies(context);
    },
  };
}
