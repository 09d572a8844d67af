import type { Sources, Vectors } from "../field.js";
import type { Machine } from "../machine.js";
import { Bodies, RADIUS, SETTING } from "./bodies.js";
import { type Address, addressOf, reserveRecord } from "./module.js";

const LEAF_QUADS: number = 6;
/** Places in the search's record. */
const PAIR_COUNT: number = 0;
const STAGED_WORDS: number = 1;
/** The arena never frees, so a list that must grow takes this much more than it needs. */
const GROWTH: number = 1.5;
const FIRST_STAGING_WORDS_PER_BODY: number = 32;

/** Words in a list of `count` pairs with the room promised to the caller. */
function wordsFor(count: number): number {
  return 2 * (count + Math.ceil(count / 4) + 4096);
}

/** Finds the pairs of bodies that come close during a step. */
export class NeighbourSearch {
  /** Rows i and j of each pair in turn, with room for 25% + 4096 more. A search may replace the array. */
  pairs: Int32Array;
  private staging: Int32Array;
  private readonly bodies: Bodies;
  private readonly record: Float64Array;
  private readonly address: Address;

  constructor(
    private readonly machine: Machine,
    capacity: number,
  ) {
    const bodies = Bodies.of(machine, capacity);
    this.bodies = bodies;
    this.record = reserveRecord(machine);
    this.address = addressOf(this.record);
    this.pairs = machine.arena.allocate(Int32Array, wordsFor(0));
    this.staging = machine.arena.allocate(Int32Array, FIRST_STAGING_WORDS_PER_BODY * capacity);
    bodies.kernels.attachSearch(
      this.address,
      bodies.address,
      bodies.reservePerQuad(64),
      bodies.reservePerQuad(32),
    );
  }

  /**
   * Lists once each pair whose straight paths come within `radius` (pc) at some time from 0 to `span`
   * (pc per km/s), and perhaps a few that miss by a float32 margin. Returns their number.
   */
  find(sources: Sources, velocity: Vectors, radius: number, span: number): number {
    // Short enough to be inlined, so that the two numbers are never boxed.
    this.bodies.numbers[RADIUS] = radius;
    this.bodies.numbers[SETTING] = span;
    return this.search(sources, velocity);
  }

  private search(sources: Sources, velocity: Vectors): number {
    if (sources.count < 2) return 0;
    const { bodies, machine, address, record } = this;
    const { kernels } = bodies;
    bodies.setSources(sources);
    kernels.setVelocities(address, addressOf(velocity.x), addressOf(velocity.y), addressOf(velocity.z));
    const branches = bodies.buildCrown(LEAF_QUADS);
    machine.parallel(kernels.traceBranch, branches, address);
    kernels.traceCrown(address);
    this.stagePairs(branches);
    if (wordsFor(record[PAIR_COUNT]) > this.pairs.length)
      this.pairs = this.allocate(wordsFor(record[PAIR_COUNT]));
    if (record[STAGED_WORDS] > this.staging.length) {
      this.staging = this.allocate(record[STAGED_WORDS]);
      this.stagePairs(branches);
    }
    kernels.setPairList(address, addressOf(this.pairs));
    machine.parallel(kernels.listPairs, branches, address);
    return record[PAIR_COUNT] | 0;
  }

  private stagePairs(branches: number): void {
    const { kernels } = this.bodies;
    kernels.openStaging(this.address, addressOf(this.staging), this.staging.length);
    this.machine.parallel(kernels.searchBranch, branches, this.address);
    kernels.countPairs(this.address);
  }

  private allocate(words: number): Int32Array {
    try {
      return this.machine.arena.allocate(Int32Array, 2 * Math.ceil((GROWTH * words) / 2));
    } catch (cause) {
      throw new RangeError(
        `The ${this.record[PAIR_COUNT]} pairs of neighbours within ${this.bodies.numbers[RADIUS]} pc ` +
          "do not fit in memory: the split radius must be smaller",
        { cause },
      );
    }
  }
}
