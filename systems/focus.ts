import { CONTROL, FLAG, STATUS } from "../compute/controls.js";
import type { ListedPairs } from "../compute/pair-source.js";
import type { Level } from "../ecs/level.js";
import type { System } from "../ecs/phase.js";
import { type Context, TUNE } from "./context.js";

/**
 * A heavy close pair turns within one far step, and far kicks would do random work on it. Such bodies are put in
 * the *focus*: for one step their whole force with the bodies *around* them counts as near, where the hierarchy can
 * sample it as finely as it needs. This system chooses both sets, and adds their pairs to the list.
 */
export class FocusSystem implements System {
  readonly name: string = "focus";
  private extended: Int32Array = new Int32Array(0);
  stats = [0, 0, 0, 0];

  constructor(
    private readonly context: Context,
    private readonly listed: ListedPairs,
  ) {}

  run(top: Level): void {
    const { world, carried, core, search } = this.context;
    const { controls, kernels, status } = core;
    const pairs = core.stack.pairEnd[0];
    const acceleration = (0.2 * carried.neighbourSpeed ** 2) / carried.splitRadius;
    controls[CONTROL.tieMomentum] = ((TUNE.tie ?? 10) * controls[CONTROL.kickTolerance]) / (0.2 * acceleration * top.step);
    controls[CONTROL.neighbourMass] = (TUNE.loc ?? 1) * carried.neighbours * controls[CONTROL.meanMass];
    controls[CONTROL.tuneD] = TUNE.fl ?? 3;
    controls[CONTROL.tuneE] = TUNE.fm ?? 0.3;
    controls[CONTROL.tuneF] = TUNE.r1 ?? 1.2;
    controls[CONTROL.tuneG] = TUNE.self ?? 0.005;
    kernels.surveyPairs(search.pairs.byteOffset, pairs);
    const added = kernels.chooseFocus(32 * top.count + 65536);
    this.stats[0]++; this.stats[2] += core.status[6]; this.stats[3] += added;
    if (added === 0) return;
    const words = search.pairs.length + 3 * added;
    if (this.extended.length < words) this.extended = world.arena.allocate(Int32Array, 2 * words);
    this.listed.use(this.extended, kernels.addFocusPairs(search.pairs.byteOffset, pairs, this.extended.byteOffset));
  }
}
