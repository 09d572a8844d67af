import type { FarField, Sources, TideRequest, Vectors } from "../field.js";
import type { Machine } from "../machine.js";
import { Bodies, RADIUS } from "./bodies.js";
import { type Address, addressOf, reserveRecord } from "./module.js";

export interface FieldOptions {
  readonly method: "auto" | "direct" | "tree";
  /** The rms relative error of the far force that the tree aims for. */
  readonly tolerance: number;
}

export const DEFAULT_TOLERANCE: number = 2e-5;

class SimdFarField implements FarField {
  private readonly bodies: Bodies;
  private readonly sweep: Address;

  constructor(
    private readonly machine: Machine,
    capacity: number,
    readonly options: FieldOptions,
  ) {
    this.bodies = new Bodies(machine, capacity);
    this.sweep = addressOf(reserveRecord(machine));
    // Totals are posted in whole pages of eight quads.
    const totals = addressOf(machine.arena.allocate(Float64Array, 12 * (this.bodies.quadCapacity + 8)));
    this.bodies.kernels.attachSweep(this.sweep, this.bodies.address, totals, this.bodies.reservePerQuad(1));
  }

  accelerate(sources: Sources, radius: number, acceleration: Vectors, tides: TideRequest | null): void {
    if (sources.count === 0) return;
    const { bodies, machine, sweep } = this;
    const { kernels } = bodies;
    bodies.numbers[RADIUS] = radius;
    bodies.setSources(sources);
    kernels.weighSources(bodies.address);
    kernels.setOutputs(
      sweep,
      addressOf(acceleration.x),
      addressOf(acceleration.y),
      addressOf(acceleration.z),
      tides ? addressOf(tides.wanted) : 0,
      tides ? addressOf(tides.tensor) : 0,
    );
    machine.parallel(kernels.gatherQuads, bodies.chunks, bodies.address);
    machine.parallel(kernels.sweepTile, kernels.tileCount(sweep), sweep);
    if (tides) machine.parallel(kernels.sumBandTides, kernels.bandCount(sweep), sweep);
    machine.parallel(kernels.scatterTotals, bodies.chunks, sweep);
  }
}

/** The far field on the CPU, for up to `capacity` bodies. */
export function createFarField(machine: Machine, capacity: number, options: FieldOptions): FarField {
  return new SimdFarField(machine, capacity, options);
}
