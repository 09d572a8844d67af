import fc from "fast-check";
import { expect, test } from "vitest";
import { NeighbourSearch } from "../../compute/field/index.js";
import { plummer, Rig, recipes } from "./clusters.js";
import { closestApproach } from "./reference.js";

test("the search lists each close pair once, and no distant one", () => {
  const rig = new Rig(2600);
  const search = new NeighbourSearch(rig.machine, rig.capacity);
  const radii = fc.constantFrom(0.05, 0.3, 20);
  const property = fc.property(recipes(1300), radii, fc.constantFrom(0, 0.01), (recipe, radius, span) => {
    const rows = rig.fill(recipe);
    const count = search.find(rig.sources, rig.velocity, radius, span);
    expect(search.pairs.length / 2).toBeGreaterThanOrEqual(1.25 * count + 4096);
    const listed = new Uint8Array(rig.capacity ** 2);
    for (let pair = 0; pair < count; pair++)
      listed[search.pairs[2 * pair] * rig.capacity + search.pairs[2 * pair + 1]]++;
    let accounted = 0;
    let wrong = 0;
    for (const i of rows)
      for (const j of rows) {
        if (j >= i) continue;
        const times = listed[i * rig.capacity + j] + listed[j * rig.capacity + i];
        const approach = closestApproach(rig.sources, rig.velocity, i, j, span);
        const margin = 0.02 * radius + (recipe.shape === "escapers" ? 0.02 : 0);
        if (times < Number(approach <= radius) || times > Number(approach <= radius + margin)) wrong++;
        accounted += times;
      }
    expect({ wrong, accounted }).toEqual({ wrong: 0, accounted: count });
  });
  fc.assert(property, { seed: 2, numRuns: 70 });
});

test("a list that cannot fit in memory is a clear error", () => {
  const rig = new Rig(4000);
  const search = new NeighbourSearch(rig.machine, rig.capacity);
  rig.fill(plummer(4000));
  for (const mebibytes of [2000, 2000, 50]) rig.machine.arena.allocate(Uint8Array, mebibytes * 2 ** 20);
  expect(() => search.find(rig.sources, rig.velocity, 1e3, 0)).toThrow(/pairs of neighbours .* do not fit/);
});
