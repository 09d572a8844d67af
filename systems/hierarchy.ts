import { FAILURE, STATUS } from "../compute/controls.js";
import { CLOSING, GRADIENT, type Level, MAXIMUM_DEPTH, OPENING } from "../ecs/level.js";
import type { Phase } from "../ecs/phase.js";
import type { Registry } from "../ecs/registry.js";
import type { Context } from "./context.js";
import { describeFailure } from "./failure.js";

/** The hierarchical forward integrator, HHS-FSI, in its merged form (docs/method.md). It only schedules phases. */
export class Hierarchy {
  constructor(
    private readonly registry: Registry,
    private readonly context: Context,
  ) {}

  /** The top level's step as a forward step of the far force, whose drifts are the near problem. */
  advanceSplit(top: Level): void {
    const { stack } = this.context.core;
    this.kick(this.registry.farKick, top, OPENING);
    stack.step[0] /= 2;
    this.advanceWhole(top);
    stack.step[0] *= 2;
    this.kick(this.registry.farKick, top, GRADIENT);
    stack.step[0] /= 2;
    this.advanceWhole(top);
    stack.step[0] *= 2;
    this.kick(this.registry.farKick, top, CLOSING);
  }

  /** The top level's step under the forces of its pairs. */
  advanceWhole(top: Level): void {
    const { stack } = this.context.core;
    this.advance(top, false);
    stack.time[0] += stack.step[0];
  }

  /** One step of a level. A first half step is `planned`: it inherits its rates and groups from the level above. */
  private advance(level: Level, planned: boolean): void {
    const { plan, kick } = this.registry;
    if (!planned) this.run(plan, level);
    this.context.core.kernels.partition(level.depth);
    const anySlow = level.fast < level.count;
    if (anySlow) this.kick(kick, level, OPENING);
    this.halfStep(level, true);
    if (anySlow) this.kick(kick, level, GRADIENT);
    this.halfStep(level, false);
    if (anySlow) this.kick(kick, level, CLOSING);
  }

  /** The slow bodies drift, and the fast ones take a whole step of the next level. */
  private halfStep(level: Level, first: boolean): void {
    const { depth } = level;
    const { stack } = this.context.core;
    if (level.fast < level.count) this.run(this.registry.drift, level);
    if (level.fast === 0) return;
    if (depth === MAXIMUM_DEPTH) throw describeFailure(this.context, level);
    stack.step[depth + 1] = stack.step[depth] / 2;
    stack.time[depth + 1] = stack.time[depth] + (first ? 0 : stack.step[depth + 1]);
    this.advance(stack.levels[depth + 1], first);
  }

  private kick(phase: Phase, level: Level, kick: number): void {
    level.kick = kick;
    this.run(phase, level);
  }

  /** Runs a phase, and stops the run if a kernel has reported a failure. */
  run(phase: Phase, level: Level): void {
    phase.run(level);
    if (this.context.core.status[STATUS.failure] !== FAILURE.none) throw describeFailure(this.context, level);
  }
}
