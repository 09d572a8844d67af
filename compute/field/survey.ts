import type { Sources } from "../field.js";
import type { Machine } from "../machine.js";
import { Bodies, RADIUS, SETTING } from "./bodies.js";
import { Expansions } from "./expansions.js";
import { type Address, addressOf, reserveRecord } from "./module.js";

const LEAF_QUADS: number = 6;
/** Places in the survey's record. */
const SOFTENING: number = 0;
const ENERGY: number = 1;
/** A body and its six neighbours. */
const FEWEST_FOR_DENSITY: number = 7;

/** The most bodies whose potential energy is summed pair by pair. */
const MOST_FOR_EXACT_ENERGY: number = 32768;
const ENERGY_ORDER: number = 8;
/** A tolerance of the force, which leaves a far smaller error in the total energy. */
const ENERGY_TOLERANCE: number = 5e-5;

/** Sums over the whole cluster for diagnostics. */
export class FieldSurvey {
  private readonly bodies: Bodies;
  private readonly record: Float64Array;
  private readonly address: Address;
  private readonly expansions: Expansions;
  private readonly centres: Address;
  private rowSlots: Int32Array;

  constructor(
    private readonly machine: Machine,
    capacity: number,
    private readonly mostForExactEnergy: number = MOST_FOR_EXACT_ENERGY,
  ) {
    const bodies = Bodies.of(machine, capacity);
    this.bodies = bodies;
    this.expansions = new Expansions(machine, bodies, ENERGY_ORDER);
    this.centres = bodies.reservePerQuad(64);
    this.rowSlots = machine.arena.allocate(Int32Array, capacity);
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
   * whose pair with it is left out, or -1. Exact for a small cluster, and good to about 1e-8 for a large one.
   */
  potentialEnergy(sources: Sources, partner: Int32Array, softening: number): number {
    if (sources.count < 2) return 0;
    const { bodies, address } = this;
    const { kernels } = bodies;
    this.record[SOFTENING] = softening;
    bodies.setSources(sources);
    kernels.setSurveyColumn(address, addressOf(partner));
    const triesTree = sources.count > this.mostForExactEnergy && kernels.weighSources(bodies.address) !== 0;
    if (!triesTree || !this.sumByTree(partner.length)) this.sumDirectly();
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

  private sumDirectly(): void {
    const { bodies, machine, address } = this;
    const { kernels } = bodies;
    const bands = kernels.energyBandCount(address);
    machine.parallel(kernels.gatherCouples, bodies.chunks, address);
    machine.parallel(kernels.sumBandEnergy, bands, address);
    kernels.totalEnergy(address, bands);
  }

  /** Returns whether it succeeded. */
  private sumByTree(rows: number): boolean {
    const { bodies, machine, address, expansions } = this;
    const { kernels } = bodies;
    if (this.rowSlots.length < rows) this.rowSlots = machine.arena.allocate(Int32Array, rows);
    bodies.numbers[SETTING] = ENERGY_TOLERANCE;
    kernels.setSurveyTree(address, expansions.address, this.centres, addressOf(this.rowSlots));
    const branches = expansions.build(LEAF_QUADS);
    machine.parallel(kernels.copyBranch, branches, address);
    kernels.copyCrown(address);
    machine.parallel(kernels.sumBranchEnergy, branches, address);
    kernels.totalEnergy(address, branches);
    return !expansions.hasFailed;
  }
}
