import type { Machine } from "../machine.js";
import type { Bodies } from "./bodies.js";
import { type Address, addressOf, reserve, reserveRecord } from "./module.js";

/** The multipole moments of a tree's cells, and the tables that work on them. */
export class Expansions {
  readonly address: Address;
  private isAttached: boolean = false;

  /** `order` is the highest derivative of 1/r that is kept, at most 8. */
  constructor(
    private readonly machine: Machine,
    private readonly bodies: Bodies,
    private readonly order: number,
  ) {
    this.address = addressOf(reserveRecord(machine));
  }

  /** Builds the tree of the weighed sources with its moments. Returns the number of branches. */
  build(leafQuads: number): number {
    const { machine, address } = this;
    const { kernels } = this.bodies;
    if (!this.isAttached) this.attach();
    const branches = this.bodies.buildCrown(leafQuads);
    machine.parallel(kernels.expandBranch, branches, address);
    machine.parallel(kernels.measureCrownCell, kernels.expandCrown(address), address);
    return branches;
  }

  /** Whether the last walk is unusable: the bodies span over 1e10 radii, or a huge number lie within one. */
  get hasFailed(): boolean {
    return this.bodies.kernels.hasWalkFailed(this.address) !== 0;
  }

  /** Left until the first tree: many fields never build one. */
  private attach(): void {
    const { bodies, order } = this;
    const poles = bodies.reservePerQuad(2 * bodies.kernels.poleBytes(order));
    const programs = reserve(this.machine, bodies.kernels.programBytes());
    bodies.kernels.attachExpansions(this.address, bodies.address, order, poles, programs);
    this.isAttached = true;
  }
}
