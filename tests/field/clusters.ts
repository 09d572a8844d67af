import fc from "fast-check";
import { fieldModule } from "../../compute/field/index.js";
import type { Sources, TideRequest, Vectors } from "../../compute/field.js";
import { Machine } from "../../compute/machine.js";
import { Arena } from "../../ecs/arena.js";

export interface Recipe {
  readonly seed: number;
  readonly count: number;
  readonly shape: "plummer" | "clumps" | "coincident" | "line" | "escapers";
  /** Of the whole cluster along x, in pc. */
  readonly offset: number;
  /** The sources are every `stride`-th row, backwards. */
  readonly stride: number;
}

export function plummer(count: number): Recipe {
  return { seed: 1, count, shape: "plummer", offset: 0, stride: 1 };
}

export function recipes(mostBodies: number): fc.Arbitrary<Recipe> {
  return fc.record({
    seed: fc.integer({ min: 1, max: 2 ** 30 }),
    count: fc.oneof(fc.integer({ min: 0, max: 12 }), fc.integer({ min: 13, max: mostBodies })),
    shape: fc.constantFrom("plummer", "clumps", "coincident", "line", "escapers"),
    offset: fc.constantFrom(0, 8000),
    stride: fc.constantFrom(1, 2),
  });
}

/** Park and Miller's generator. */
function uniformStream(seed: number): () => number {
  let state = (seed * 7919) % 2147483647;
  return (): number => {
    state = (state * 48271) % 2147483647;
    return state / 2147483647;
  };
}

function randomVector(length: number, uniform: () => number): number[] {
  const cosine = 2 * uniform() - 1;
  const angle = 2 * Math.PI * uniform();
  const sine = Math.sqrt(1 - cosine * cosine);
  return [length * sine * Math.cos(angle), length * sine * Math.sin(angle), length * cosine];
}

function drawPosition(shape: Recipe["shape"], index: number, uniform: () => number): number[] {
  const [x, y, z] = randomVector(1 / Math.sqrt(uniform() ** (-2 / 3) - 1), uniform);
  if (shape === "clumps") return [(index % 3) + 0.02 * x, 0.02 * y, (index % 2) + 0.02 * z];
  if (shape === "coincident" && index % 3 > 0) return [0.25, index % 2, 0];
  if (shape === "line") return [x, 0, 0];
  if (shape === "escapers" && index % 20 === 19) return randomVector(1e4 * uniform(), uniform);
  return [x, y, z];
}

/** A machine with the columns that the field reads and writes. */
export class Rig {
  readonly machine: Machine;
  readonly sources: Sources;
  readonly velocity: Vectors;
  readonly acceleration: Vectors;
  readonly tides: TideRequest;
  readonly partner: Int32Array;
  readonly density: Float64Array;

  constructor(
    readonly capacity: number,
    threads: number = 1,
  ) {
    const arena = new Arena();
    const column = (): Float64Array => arena.allocate(Float64Array, capacity);
    const vectors = (): Vectors => ({ x: column(), y: column(), z: column() });
    this.machine = new Machine(arena, [fieldModule], threads);
    this.sources = { count: 0, rows: arena.allocate(Int32Array, capacity), mass: column(), ...vectors() };
    this.velocity = vectors();
    this.acceleration = vectors();
    this.tides = {
      wanted: arena.allocate(Uint8Array, capacity),
      tensor: arena.allocate(Float64Array, 6 * capacity),
    };
    this.partner = arena.allocate(Int32Array, capacity);
    this.density = column();
  }

  /** Draws a cluster, with NaN in every other row and every output. Returns the rows of the sources. */
  fill({ seed, count, shape, offset, stride }: Recipe): number[] {
    const { sources, velocity, acceleration } = this;
    const uniform = uniformStream(seed);
    const inputs = [sources.mass, sources.x, sources.y, sources.z, ...Object.values(velocity)];
    for (const column of [...inputs, ...Object.values(acceleration), this.tides.tensor, this.density])
      column.fill(Number.NaN);
    this.partner.fill(-1);
    sources.count = count;
    for (let index = 0; index < count; index++) {
      const row = (count - 1 - index) * stride;
      const [x, y, z] = drawPosition(shape, index, uniform);
      const [vx, vy, vz] = randomVector(index % 50 === 7 ? 300 : 3 * uniform(), uniform);
      const mass = Math.min(0.15 * uniform() ** (-1 / 1.3), 100);
      for (const [place, value] of [mass, x + offset, y, z, vx, vy + offset / 40, vz].entries())
        inputs[place][row] = value;
      sources.rows[index] = row;
      this.tides.wanted[row] = index % 3 === 0 ? 1 : 0;
    }
    return Array.from(sources.rows.subarray(0, count));
  }
}
