import type { Sources } from "../field.js";
import type { Machine } from "../machine.js";
import { type Address, addressOf, type FieldKernels, reserve, reserveRecord } from "./module.js";

/** Places in `Bodies.numbers`. */
export const RADIUS: number = 0;
export const SETTING: number = 1;

/** Branches, the tasks of a tree, hold at most this many quads: fewer in a small tree, to occupy threads. */
function branchQuadsFor(count: number): number {
  return Math.min(Math.max(count >> 7, 96), 512);
}

const shared = new WeakMap<Machine, Bodies>();

/** The kernels' copy of the sources, in quads of four bodies, and the k-d tree over it. */
export class Bodies {
  readonly kernels: FieldKernels;
  readonly numbers: Float64Array;
  readonly address: Address;
  /** The most quads there can be, which also bounds the number of leaves and branches. */
  readonly quadCapacity: number;
  private count: number = 0;

  /** No call leaves anything in the copy for the next, so the sums of one machine can share it. */
  static of(machine: Machine, capacity: number): Bodies {
    const known = shared.get(machine);
    const bodies = known?.capacity === capacity ? known : new Bodies(machine, capacity);
    shared.set(machine, bodies);
    return bodies;
  }

  private constructor(
    private readonly machine: Machine,
    private readonly capacity: number,
  ) {
    this.kernels = machine.exportsOf<FieldKernels>("field");
    this.numbers = reserveRecord(machine);
    this.address = addressOf(this.numbers);
    this.quadCapacity = Math.ceil(capacity / 4) + 1;
    this.kernels.attachBodies(
      this.address,
      this.reservePerQuad(64),
      this.reservePerQuad(64),
      this.reservePerQuad(16),
      this.reservePerQuad(128),
      this.reservePerQuad(4),
      this.reservePerQuad(4),
    );
  }

  reservePerQuad(bytes: number): Address {
    return reserve(this.machine, bytes * this.quadCapacity);
  }

  /** Starts a call on at least one body, once `numbers` are set. */
  setSources({ count, rows, mass, x, y, z }: Sources): void {
    if (count > this.capacity)
      throw new RangeError(`A field made for ${this.capacity} bodies was given ${count}`);
    this.count = count;
    this.kernels.setSources(
      this.address,
      count,
      addressOf(rows),
      addressOf(mass),
      addressOf(x),
      addressOf(y),
      addressOf(z),
    );
  }

  get chunks(): number {
    return this.kernels.chunkCount(this.address);
  }

  /** Builds the top of the tree. Returns the number of branches, which the caller's tasks then grow. */
  buildCrown(leafQuads: number): number {
    const { kernels, machine, address } = this;
    machine.parallel(kernels.gatherPoints, this.chunks, address);
    let cells = kernels.plantTree(address, leafQuads, branchQuadsFor(this.count));
    for (; cells > 0; cells = kernels.nextCrownLevel(address))
      machine.parallel(kernels.splitCrownCell, cells, address);
    return kernels.branchCount(address);
  }
}
