import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { createFarField, DEFAULT_TOLERANCE } from "../../compute/field/index.js";
import { plummer, Rig, recipes } from "./clusters.js";
import { farSum } from "./reference.js";

function separation(found: ArrayLike<number>, expected: number[]): number {
  return Math.hypot(...expected.map((value, index) => found[index] - value));
}

function accelerationOf({ acceleration }: Rig, row: number): number[] {
  return [acceleration.x[row], acceleration.y[row], acceleration.z[row]];
}

// The bounds hold for the worst body of the worst cluster; tree.test.ts checks the typical errors.
describe.each([
  { method: "direct", forceError: 2e-5, tideError: 1e-4 },
  { method: "tree", forceError: 2e-2, tideError: 1e-1 },
] as const)("the $method far field", ({ method, forceError, tideError }) => {
  const rig = new Rig(2400);
  const field = createFarField(rig.machine, rig.capacity, { method, tolerance: DEFAULT_TOLERANCE });

  test("matches float64 sums, and writes only the rows asked for", () => {
    const property = fc.property(recipes(1200), fc.constantFrom(0.03, 0.2, 5), (recipe, radius) => {
      const rows = rig.fill(recipe);
      field.accelerate(rig.sources, radius, rig.acceleration, rig.tides);
      // Totals are kept to a fixed fraction of the largest possible acceleration.
      const grid = (1e-16 * rows.reduce((sum, row) => sum + rig.sources.mass[row], 0)) / radius ** 2;
      for (const row of rows.filter((_, index) => index < 12 || index % 7 === 5)) {
        const expected = farSum(rig.sources, row, radius);
        const error = separation(accelerationOf(rig, row), expected.acceleration);
        expect(error).toBeLessThanOrEqual(forceError * expected.accelerationScale + grid);
        const tide = rig.tides.tensor.subarray(6 * row);
        if (rig.tides.wanted[row])
          expect(separation(tide, expected.tide)).toBeLessThanOrEqual(tideError * expected.tideScale);
        else expect(tide[0]).toBeNaN();
      }
      expect(rig.acceleration.x.filter((value) => !Number.isNaN(value))).toHaveLength(rows.length);
    });
    fc.assert(property, { seed: 1, numRuns: 80 });
  });

  test.each([1e-40, 0, -1])("is linear in masses scaled by %d", (factor) => {
    const rows = rig.fill(plummer(301));
    field.accelerate(rig.sources, 0.2, rig.acceleration, null);
    const before = rows.map((row) => accelerationOf(rig, row));
    for (const row of rows) rig.sources.mass[row] *= factor;
    field.accelerate(rig.sources, 0.2, rig.acceleration, null);
    for (const [index, row] of rows.entries()) {
      const expected = before[index].map((value) => factor * value);
      expect(separation(accelerationOf(rig, row), expected)).toBeLessThanOrEqual(
        1e-3 * Math.hypot(...expected),
      );
    }
  });

  test("is not upset by a body at an absurd distance", () => {
    const [lost, row] = rig.fill(plummer(301));
    rig.sources.x[lost] = 1e30;
    field.accelerate(rig.sources, 0.2, rig.acceleration, null);
    const expected = farSum(rig.sources, row, 0.2);
    expect(separation(accelerationOf(rig, row), expected.acceleration)).toBeLessThan(
      forceError * expected.accelerationScale,
    );
  });

  test("refuses more bodies than it was made for", () => {
    rig.fill(plummer(9));
    const small = createFarField(rig.machine, 8, { method, tolerance: DEFAULT_TOLERANCE });
    expect(() => small.accelerate(rig.sources, 0.2, rig.acceleration, null)).toThrow(/8 bodies/);
  });
});
