import { describe, expect, test } from "vitest";
import { binary, positionError, rungeKutta } from "./reference.js";
import { cluster, evolve, fixedLevels, simulate } from "./support.js";

/** A pair inside a triple, a second pair, and a distant star. */
const STARS = [
  ...binary(1, 0.6, 0.01, 0.3, [0, 0, 0, 0, -0.05, 0], 0.4),
  [0.5, 0.07, 0, 0.01, 0, 0.3, 0.1],
  ...binary(0.8, 0.4, 0.02, 0.2, [-0.2, 0.1, 0, 0, -0.15, 0.1], 1.1),
  [0.7, 0.1, -0.4, 0.2, 0.15, 0, 0],
];
const MYR = 0.25;
const REFERENCE = rungeKutta(STARS, MYR, 20_000);

function orderOfLastHalving(settings, depths, steps) {
  const [coarse, fine] = [steps, 2 * steps].map((count) => {
    const simulation = simulate(STARS, settings, { plugins: [fixedLevels(depths)] });
    return positionError(evolve(simulation, MYR, count), REFERENCE);
  });
  expect(fine).toBeLessThan(1e-6);
  return Math.log2(coarse / fine);
}

describe("with fixed levels the error falls as the fourth power of the step", () => {
  const without = { subsystems: { radius: 0 } };
  // An orbit average has an error of its own, which no step removes.
  const within = (radius) => ({
    subsystems: { radius, few_body_limit: 0, perturbation_limit: 1e-12, averaging_limit: 0, link_limit: 1 },
  });

  test.each([
    ["FSI", without, [0, 0, 0, 0, 0, 0], 256],
    ["HHS-FSI", without, [3, 3, 1, 2, 2, 0], 128],
    ["FSI with two subsystems", within(0.025), [0, 0, 0, 0, 0, 0], 128],
    ["HHS-FSI with a subsystem", within(0.012), [1, 1, 1, 2, 2, 0], 128],
    ["HHS-FSI with a subsystem of three stars", within(0.04), [1, 1, 1, 0, 0, 0], 128],
  ])("%s", (_, settings, depths, steps) => {
    expect(orderOfLastHalving(settings, depths, steps)).toBeCloseTo(4, 0.5);
  });
});

test("the near/far split converges on the sum over all pairs", () => {
  const stars = cluster({ n: 600, mass_function: "equal" });
  const run = (integrator) => evolve(simulate(stars, { integrator: { eta: 0.1, ...integrator } }), 0.5);
  const reference = run({ split: false });
  const errors = [0.25, 0.0625].map((far_step) => positionError(run({ far_step }), reference));
  expect(errors[0]).toBeLessThan(1e-4);
  expect(errors[1]).toBeLessThan(errors[0] / 10);
});
