import fc from "fast-check";
import { expect, test } from "vitest";
import { FieldSurvey } from "../../compute/field/index.js";
import { plummer, Rig, recipes } from "./clusters.js";
import { density, potentialEnergy } from "./reference.js";

/** Pairs up some of the rows: most 1e-9 pc apart, some where they are. */
function pairUp({ sources, partner }: Rig, rows: number[]): void {
  for (let index = 0; index + 1 < rows.length; index += 5) {
    const [row, other] = [rows[index], rows[index + 1]];
    partner[row] = other;
    partner[other] = row;
    if (index % 15 === 10) continue;
    sources.x[other] = sources.x[row];
    sources.y[other] = sources.y[row] + 1e-9;
    sources.z[other] = sources.z[row];
  }
}

const rig = new Rig(1400);
const survey = new FieldSurvey(rig.machine, rig.capacity);

test.each([
  { method: "exact", mostForExactEnergy: undefined, error: 1e-13 },
  { method: "tree", mostForExactEnergy: 12, error: 1e-6 },
])(
  "the $method potential energy matches a plain sum that leaves out partners",
  ({ mostForExactEnergy, error }) => {
    const energySurvey = new FieldSurvey(rig.machine, rig.capacity, mostForExactEnergy);
    const property = fc.property(recipes(700), fc.constantFrom(0, 0.01), (recipe, softening) => {
      fc.pre(recipe.shape !== "coincident" || softening > 0);
      pairUp(rig, rig.fill(recipe));
      const expected = potentialEnergy(rig.sources, rig.partner, softening);
      const found = energySurvey.potentialEnergy(rig.sources, rig.partner, softening);
      expect(Math.abs(found - expected)).toBeLessThanOrEqual(error * Math.abs(expected));
    });
    fc.assert(property, { seed: 3, numRuns: 60 });
  },
);

test("the tree's energy of a large cluster is good to 1e-8, with some partners that are not sources", () => {
  const large = new Rig(20001);
  pairUp(large, large.fill({ ...plummer(20001), offset: 8000 }));
  large.sources.count -= 1005;
  large.partner[large.sources.rows[2]] = large.sources.rows[20000];
  const [exact, tree] = [undefined, 0].map((most) =>
    new FieldSurvey(large.machine, large.capacity, most).potentialEnergy(large.sources, large.partner, 0),
  );
  expect(tree).not.toBe(exact);
  expect(Math.abs(tree / exact - 1)).toBeLessThan(1e-8);
});

test("densities match a sort of all neighbours", () => {
  const property = fc.property(recipes(700), (recipe) => {
    const rows = rig.fill(recipe);
    survey.densities(rig.sources, rig.density);
    for (const row of rows.slice(0, 40)) {
      // Which of several coincident bodies count as the nearest is arbitrary.
      if (recipe.shape === "coincident") expect(Number.isFinite(rig.density[row])).toBe(true);
      else
        expect(Math.abs(rig.density[row] - density(rig.sources, row))).toBeLessThanOrEqual(
          1e-4 * rig.density[row],
        );
    }
  });
  fc.assert(property, { seed: 4, numRuns: 60 });
});
