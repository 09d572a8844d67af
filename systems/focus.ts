import { CONTROL, FLAG } from "../compute/controls.js";
import type { Level } from "../ecs/level.js";
import type { System } from "../ecs/phase.js";
import { type Context, TUNE } from "./context.js";

const MOST_CENTRES: number = TUNE.centres ?? 24;

/** 1 up to `inner`, 0 from `outer` on, and smooth between. */
function taper(distance: number, inner: number, outer: number): number {
  const depth = Math.min(1, Math.max(0, (outer - distance) / (outer - inner)));
  return depth * depth * (3 - 2 * depth);
}

export class FocusSystem implements System {
  readonly name: string = "focus";
  private readonly centres: Int32Array = new Int32Array(MOST_CENTRES + 1);
  stats = [0, 0, 0, 0];

  constructor(private readonly context: Context) {}

  run(top: Level): void {
    const { world, bodies, carried, core, velocity } = this.context;
    const { focus, exposure } = world.far;
    const { centres } = this;
    const radius = carried.splitRadius;
    const scale = ((TUNE.fm ?? 1) * core.controls[CONTROL.meanMass]) / core.controls[CONTROL.kickTolerance];
    const least = ((TUNE.fl ?? 1) * radius) ** 3 / scale;
    let count = 0;
    for (let index = 0; index < bodies.count; index++) {
      const body = bodies.rows[index];
      if (world.step.flags[body] & FLAG.composite) exposure[body] = Math.max(exposure[body], (TUNE.fq ?? 1) * world.shape.outline[4 * body + 2]);
      if (exposure[body] <= least) continue;
      let place = count;
      for (; place > 0 && exposure[centres[place - 1]] < exposure[body]; place--) centres[place] = centres[place - 1];
      centres[place] = body;
      count = Math.min(count + 1, MOST_CENTRES);
    }
    focus.fill(0);
    const ahead = top.step / 2;
    for (let place = 0; place < count; place++) {
      const centre = centres[place];
      const reach = Math.max(radius, Math.cbrt(scale * exposure[centre]));
      for (let index = 0; index < bodies.count; index++) {
        const body = bodies.rows[index];
        const x = bodies.x[body] - bodies.x[centre] + ahead * (velocity.x[body] - velocity.x[centre]);
        const y = bodies.y[body] - bodies.y[centre] + ahead * (velocity.y[body] - velocity.y[centre]);
        const z = bodies.z[body] - bodies.z[centre] + ahead * (velocity.z[body] - velocity.z[centre]);
        const distance2 = x * x + y * y + z * z;
        if (distance2 > 2.25 * reach * reach) continue;
        const distance = Math.sqrt(distance2);
        focus[2 * body] = Math.max(focus[2 * body], taper(distance, (TUNE.f0 ?? 0.2) * radius, (TUNE.f1 ?? 0.5) * radius));
        focus[2 * body + 1] = Math.max(focus[2 * body + 1], taper(distance, 0.8 * reach, 1.5 * reach));
      }
    }
    exposure.fill(0);
    this.stats[0]++; this.stats[1] += count; this.stats[2] += core.status[6]; this.stats[3] += core.status[7];
  }
}
