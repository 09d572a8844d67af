import fc from "fast-check";
import type { Elements } from "./mechanics.js";

export const SEEDED = { seed: 20231, numRuns: 300 };

/** Evenly spread, unlike `fc.double`, which favours tiny numbers. */
export function uniform(least: number, greatest: number): fc.Arbitrary<number> {
  return fc.integer({ min: 0, max: 2 ** 30 }).map((step) => least + ((greatest - least) * step) / 2 ** 30);
}

export function logUniform(least: number, greatest: number): fc.Arbitrary<number> {
  return uniform(Math.log(least), Math.log(greatest)).map(Math.exp);
}

const angle = uniform(-Math.PI, Math.PI);

export function elements(
  a: fc.Arbitrary<number>,
  e: fc.Arbitrary<number>,
  anomaly: fc.Arbitrary<number> = angle,
): fc.Arbitrary<Required<Elements>> {
  return fc.record({ a, e, anomaly, inclination: uniform(0, Math.PI), node: angle, pericentre: angle });
}

export const ellipses = elements(logUniform(1e-8, 1), uniform(0, 0.99));
export const hyperbolas = elements(
  logUniform(1e-8, 1).map((size) => -size),
  logUniform(1.01, 1e3),
  uniform(-12, 12),
);
