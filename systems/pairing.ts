import type { Context } from "./context.js";
import { listBodies } from "./roster.js";

/** Binaries in the first round, triples and quadruples in the next, and so on. */
const MOST_ROUNDS: number = 4;

/** Candidates: the pairs within twice the widest orbit, or for a few-body problem all of them. */
function listCandidates({ search, bodies, velocity }: Context, widest: number): [number, number][] {
  if (Number.isFinite(widest)) {
    const count = search.find(bodies, velocity, 2 * widest, 0);
    return Array.from({ length: count }, (_, pair) => [search.pairs[2 * pair], search.pairs[2 * pair + 1]]);
  }
  const all = [...bodies.rows.subarray(0, bodies.count)];
  return all.flatMap((first, index) =>
    all.slice(0, index).map((second): [number, number] => [first, second]),
  );
}

/** Makes one body of each tightly bound pair of the starting stars, the tightest first. */
export function pairStars(context: Context, widest: number): void {
  const { world, core } = context;
  for (let round = 0, merged = widest > 0; merged && round < MOST_ROUNDS; round++) {
    const bound = listCandidates(context, widest)
      .map(([first, second]) => ({ first, second, binding: core.kernels.hierarchyBinding(first, second) }))
      .filter(({ binding }) => binding > 0)
      .sort((a, b) => b.binding - a.binding);
    const taken = new Uint8Array(world.rows);
    for (const { first, second } of bound) {
      // A pair with a tighter one in it waits for the next round.
      if (!taken[first] && !taken[second]) core.kernels.nestBodies(first, second);
      taken[first] = 1;
      taken[second] = 1;
    }
    merged = bound.length > 0;
    listBodies(context);
  }
}
