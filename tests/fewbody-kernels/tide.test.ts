import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { elements, logUniform, SEEDED, uniform } from "./arbitraries.js";
import { drift, tide } from "./kernels.js";
import {
  add,
  distance,
  dot,
  eccentricity,
  eccentricityVector,
  fromElements,
  momentum,
  norm,
  type Orbit,
  specificEnergy,
  type Vector,
} from "./mechanics.js";

// With μ = a = 1 the mean motion is 1, and an impulse turns an orbit by about its own size in radians.
const TENSOR = [0.9, -0.2, 0.5, 0.4, -0.7, 0.3];
const scaled = (tensor: number[], factor: number): number[] => tensor.map((value) => factor * value);

const anyEccentricity = fc.oneof(fc.constantFrom(0, 1e-9, 1 - 1e-12, 1), uniform(0, 1));
const orbits = elements(fc.constant(1), anyEccentricity, uniform(0.3, 6)).map((shape) =>
  fromElements(1, shape),
);

/** Kicks and Kepler drifts in a steady tide, for whole orbits. */
function integrate(start: Orbit, [xx, yy, zz, xy, xz, yz]: number[], turns: number): Orbit {
  const stepsPerTurn = 100;
  const dt = (2 * Math.PI) / stepsPerTurn;
  let orbit = start;
  for (let step = 0; step < turns * stepsPerTurn; step++) {
    const { r, v } = drift(orbit, dt / 2);
    const pull: Vector = [dot([xx, xy, xz], r), dot([xy, yy, yz], r), dot([xz, yz, zz], r)];
    orbit = drift({ r, v: add(v, pull, dt), mu: 1 }, dt / 2);
  }
  return orbit;
}

const shapeDistance = (a: Orbit, b: Orbit): number =>
  distance(eccentricityVector(a), eccentricityVector(b)) + distance(momentum(a), momentum(b));

describe("applyTide", () => {
  test.each([
    ["a general tide", TENSOR, 0.6],
    ["a general tide on a circle", TENSOR, 0],
    ["a general tide on a needle", TENSOR, 0.9999],
    ["a pure trace", [-1, -1, -1, 0, 0, 0], 0.6],
  ])("matches direct integration in %s", (_, tensor, e) => {
    const start = fromElements(1, { a: 1, e, anomaly: 2.5, inclination: 0.8, node: 1, pericentre: 2 });
    const [strength, turns] = [1e-4, 500];
    const direct = integrate(start, scaled(tensor, strength), turns);
    const averaged = tide(start, scaled(tensor, strength * 2 * Math.PI * turns));
    expect(shapeDistance(direct, start)).toBeGreaterThan(0.05);
    expect(shapeDistance(averaged, direct)).toBeLessThan(0.01 * shapeDistance(direct, start));
  });

  test("keeps the energy to round-off under any impulse", () => {
    const property = fc.property(orbits, logUniform(1e-12, 1e6), (orbit, size) => {
      const end = tide(orbit, scaled(TENSOR, size));
      const depth = Math.max(1 / norm(orbit.r), 1 / norm(end.r));
      expect(Math.abs(specificEnergy(end) - specificEnergy(orbit))).toBeLessThan(2e-15 * depth);
    });
    fc.assert(property, SEEDED);
  });

  test("moves the body in proportion to the impulse, and not at all without one", () => {
    const property = fc.property(orbits, fc.oneof(fc.constant(0), logUniform(1e-12, 1e-4)), (orbit, size) => {
      expect(distance(tide(orbit, scaled(TENSOR, size)).r, orbit.r)).toBeLessThan(20 * size + 1e-14);
    });
    fc.assert(property, SEEDED);
  });

  test("keeps the mean longitude of a nearly circular orbit", () => {
    const meanLongitude = (orbit: Orbit): number =>
      Math.atan2(orbit.r[1], orbit.r[0]) - 2 * dot(orbit.r, orbit.v);
    const start = fromElements(1, { a: 1, e: 1e-5, anomaly: 1 });
    const end = tide(start, [0.3, -0.1, 0, 0.2, 0, 0]);
    expect(distance(eccentricityVector(end), eccentricityVector(start))).toBeGreaterThan(2e-6);
    expect(meanLongitude(end)).toBeCloseTo(meanLongitude(start), 9);
  });

  test("is undone by the opposite impulse, and commutes with the Kepler drift", () => {
    const property = fc.property(orbits, logUniform(1e-6, 1), (orbit, size) => {
      const impulse = scaled(TENSOR, size);
      expect(distance(tide(tide(orbit, impulse), scaled(impulse, -1)).r, orbit.r)).toBeLessThan(1e-8);
      expect(distance(drift(tide(orbit, impulse), 1).r, tide(drift(orbit, 1), impulse).r)).toBeLessThan(1e-8);
    });
    fc.assert(property, SEEDED);
  });

  test("reaches Kozai's greatest eccentricity, after hundreds of cycles as in the first", () => {
    const inclination = 1.2;
    const ring = [0.5, 0.5, -1, 0, 0, 0];
    const start = fromElements(1, { a: 1, e: 1e-3, inclination, pericentre: Math.PI / 2 });
    let aged = start;
    for (let call = 0; call < 50; call++) aged = tide(aged, scaled(ring, 100));
    for (let orbit of [start, aged]) {
      let greatest = 0;
      for (let call = 0; call < 3000; call++) {
        orbit = tide(orbit, scaled(ring, 0.005));
        greatest = Math.max(greatest, eccentricity(orbit));
      }
      expect(greatest).toBeCloseTo(Math.sqrt(1 - (5 / 3) * Math.cos(inclination) ** 2), 4);
      expect(momentum(orbit)[2]).toBeCloseTo(momentum(start)[2], 6);
    }
  });

  test("leaves an unbound orbit alone", () => {
    const orbit: Orbit = { r: [1, 0, 0], v: [0, 2, 0], mu: 1 };
    expect(tide(orbit, TENSOR)).toEqual(orbit);
  });
});
