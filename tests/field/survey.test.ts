import fc from "fast-check";
import { expect, test } from "vitest";
import { FieldSurvey } from "../../compute/field/index.js";
import { Rig, recipes } from "./clusters.js";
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

test("the potential energy matches a plain sum that leaves out partners", () => {
  const property = fc.property(recipes(700), fc.constantFrom(0, 0.01), (recipe, softening) => {
    fc.pre(recipe.shape !== "coincident" || softening > 0);
    pairUp(rig, rig.fill(recipe));
    const expected = potentialEnergy(rig.sources, rig.partner, softening);
    const found = survey.potentialEnergy(rig.sources, rig.partner, softening);
    expect(Math.abs(found - expected)).toBeLessThanOrEqual(1e-13 * Math.abs(expected));
  });
  fc.assert(property, { seed: 3, numRuns: 60 });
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
