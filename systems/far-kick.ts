import { CONTROL, FAILURE, FLAG, STATUS } from "../compute/controls.js";
import type { FarField, Sources, TideRequest } from "../compute/field.js";
import { CLOSING, GRADIENT, type Level } from "../ecs/level.js";
import type { System } from "../ecs/phase.js";
import { type Context, TUNE } from "./context.js";
import { FarHistory } from "./far-history.js";
import { listBodies } from "./roster.js";

/** The kicks of the far force: a sixth, two thirds and a sixth of the top-level step. */
export class FarKickSystem implements System {
  readonly name: string = "far_force";
  private readonly displaced: Sources;
  private readonly tides: TideRequest;
  private readonly history: FarHistory;

  constructor(
    private readonly context: Context,
    private readonly field: FarField,
  ) {
    const { arena, rows } = context.world;
    const column = (): Float64Array => arena.allocate(Float64Array, rows);
    this.history = new FarHistory(context);
    this.displaced = { ...context.bodies, x: column(), y: column(), z: column() };
    this.tides = { wanted: arena.allocate(Uint8Array, rows), tensor: arena.allocate(Float64Array, 6 * rows) };
  }

  run(top: Level): void {
    const { bodies, carried } = this.context;
    listBodies(this.context);
    if (top.kick === GRADIENT) {
      if (!this.history.advance(top, !TUNE.exact)) this.evaluate(bodies, null);
      this.displace(top, bodies);
      const anyTides = this.requestTides();
      this.evaluate(this.displaced, anyTides ? this.tides : null);
      if (anyTides) this.gatherTides(top);
      this.kick(top, this.displaced);
      return;
    }
    // The closing kick's force opens the next step, unless the split has changed.
    if (top.kick === CLOSING) {
      this.history.advance(top, false);
      this.evaluate(bodies, null);
    } else if (carried.farRadius !== carried.splitRadius) {
      this.evaluate(bodies, null);
      this.history.forget();
      carried.farRadius = carried.splitRadius;
    }
    this.kick(top, bodies);
  }

  private evaluate(sources: Sources, tides: TideRequest | null): void {
    this.field.accelerate(sources, this.context.carried.splitRadius, this.context.world.far, tides);
  }

  private displace(top: Level, sources: Sources): void {
    const { rows, count, x, y, z } = sources;
    const { sums, kernels } = this.context.core;
    const reach = top.step ** 2 / 24;
    kernels.removeFocusForce(x.byteOffset, y.byteOffset, z.byteOffset);
    this.displaced.count = count;
    for (let index = 0; index < count; index++) {
      const body = rows[index];
      this.displaced.x[body] = x[body] + reach * sums[4 * body];
      this.displaced.y[body] = y[body] + reach * sums[4 * body + 1];
      this.displaced.z[body] = z[body] + reach * sums[4 * body + 2];
    }
  }

  private requestTides(): boolean {
    const { bodies, world } = this.context;
    const { controls } = this.context.core;
    const scale = (0.0043 * controls[CONTROL.typicalTide] * controls[CONTROL.farStep]) / (2 * Math.PI * controls[CONTROL.tuneI]);
    let any = 0;
    for (let index = 0; index < bodies.count; index++) {
      const body = bodies.rows[index];
      const turning = world.shape.outline[4 * body + 1] * scale;
      this.tides.wanted[body] = turning > 1 ? world.step.flags[body] & FLAG.composite : 0;
      any |= this.tides.wanted[body];
    }
    return any !== 0;
  }

  /** The far tide on binaries, by the midpoint rule. */
  private gatherTides(top: Level): void {
    const { bodies, world } = this.context;
    const { wanted, tensor } = this.tides;
    const { step } = top;
    for (let index = 0; index < bodies.count; index++) {
      const body = bodies.rows[index];
      if (wanted[body] === 0) continue;
      for (let slot = 6 * body; slot < 6 * body + 6; slot++) world.shape.tide[slot] += step * tensor[slot];
    }
  }

  private kick(top: Level, { x, y, z }: Sources): void {
    const { bodies, velocity, world, core } = this.context;
    const { sums } = core;
    core.kernels.removeFocusForce(x.byteOffset, y.byteOffset, z.byteOffset);
    const length = top.step * (top.kick === GRADIENT ? 2 / 3 : 1 / 6);
    for (let index = 0; index < bodies.count; index++) {
      const body = bodies.rows[index];
      if (Number.isFinite(sums[4 * body] + sums[4 * body + 1] + sums[4 * body + 2])) {
        velocity.x[body] += length * sums[4 * body];
        velocity.y[body] += length * sums[4 * body + 1];
        velocity.z[body] += length * sums[4 * body + 2];
      } else {
        world.step.flags[body] |= FLAG.failed;
        core.status[STATUS.failure] = FAILURE.notFinite;
      }
    }
  }
}
