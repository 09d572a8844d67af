import type { Sources } from "../field.js";
import type { Machine } from "../machine.js";
import { Bodies, RADIUS } from "./bodies.js";
import { type Address, addressOf, reserveRecord } from "./module.js";

const LEAF_QUADS: number = 6;
/** Places in the survey's record. */
const SOFTENING: number = 0;
const ENERGY: number = 1;
/** A body and its six neighbours. */
const FEWEST_FOR_DENSITY: number = 7;

/** Sums over the whole cluster for diagnostics. */
export class FieldSurvey {
  private readonly bodies: Bodies;
  private readonly record: Float64Array;
  private readonly address: Address;

  constructor(
    private readonly machine: Machine,
    capacity: number,
  ) {
    const bodies = new Bodies(machine, capacity);
    this.bodies = bodies;
    this.record = reserveRecord(machine);
    this.address = addressOf(this.record);
    bodies.kernels.attachSurvey(
      this.address,
      bodies.address,
      bodies.reservePerQuad(192),
      bodies.reservePerQuad(8),
    );
  }

  /**
   * The potential energy in Msun (km/s)², with Plummer `softening` in pc. `partner` gives by row another row
   * whose pair with it is left out, or -1.
   */
  potentialEnergy(sources: Sources, partner: Int32Array, softening: number): number {
    if (sources.count < 2) return 0;
    const { bodies, machine, address } = this;
    const { kernels } = bodies;
    this.record[SOFTENING] = softening;
    bodies.setSources(sources);
    kernels.setSurveyColumn(address, addressOf(partner));
    machine.parallel(kernels.gatherCouples, bodies.chunks, address);
    const tasks = kernels.energyBandCount(address);
    machine.parallel(kernels.sumBandEnergy, tasks, address);
    kernels.totalEnergy(address, tasks);
    return this.record[ENERGY];
  }

  /** Writes each source's sixth-neighbour density in Msun/pc³ by row: 0 with fewer than seven bodies. */
  densities(sources: Sources, density: Float64Array): void {
    if (sources.count < FEWEST_FOR_DENSITY) {
      for (let index = 0; index < sources.count; index++) density[sources.rows[index]] = 0;
      return;
    }
    const { bodies, machine, address } = this;
    const { kernels } = bodies;
    // The radius only sets the unit of length here.
    bodies.numbers[RADIUS] = 1;
    bodies.setSources(sources);
    kernels.setSurveyColumn(address, addressOf(density));
    const branches = bodies.buildCrown(LEAF_QUADS);
    machine.parallel(kernels.growBranch, branches, bodies.address);
    machine.parallel(kernels.measureDensities, branches, address);
  }
}
