import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { elements, ellipses, hyperbolas, logUniform, SEEDED, uniform } from "./arbitraries.js";
import { drift, kernels, orbitBuffer, readOrbit, writeOrbit } from "./kernels.js";
import {
  distance,
  type Elements,
  fromElements,
  momentum,
  norm,
  type Orbit,
  period,
  specificEnergy,
  timeFromPericentre,
} from "./mechanics.js";

const MU = 0.013;

function expectClose(actual: Orbit, expected: Orbit, tolerance: number): void {
  expect(distance(actual.r, expected.r) / norm(expected.r)).toBeLessThan(tolerance);
  expect(distance(actual.v, expected.v) / norm(expected.v)).toBeLessThan(tolerance);
}

function expectArrival(from: Required<Elements>, anomaly: number, tolerance: number): void {
  const dt = timeFromPericentre(MU, from, anomaly) - timeFromPericentre(MU, from, from.anomaly);
  expectClose(drift(fromElements(MU, from), dt), fromElements(MU, { ...from, anomaly }), tolerance);
}

const PLANE = { inclination: 1, node: 2, pericentre: 3 };

describe("driftKepler", () => {
  test("follows ellipses forwards and backwards over several turns", () => {
    const property = fc.property(ellipses, uniform(-20, 20), (from, to) => expectArrival(from, to, 1e-9));
    fc.assert(property, SEEDED);
  });

  test("follows hyperbolas from far in to far out", () => {
    const property = fc.property(hyperbolas, uniform(-12, 12), (from, to) => expectArrival(from, to, 1e-8));
    fc.assert(property, SEEDED);
  });

  test.each([1e-6, 0.3, -7, 1e4])("follows Barker's parabola to tan(f/2) = %d", (tangent) => {
    const end = drift({ r: [1, 0, 0], v: [0, 2, 0], mu: 2 }, tangent + tangent ** 3 / 3);
    const rate = 2 / (1 + tangent ** 2);
    expectClose(end, { r: [1 - tangent ** 2, 2 * tangent, 0], v: [-tangent * rate, rate, 0], mu: 2 }, 1e-11);
  });

  test.each([1 - 1e-6, 1 - 1e-12, 1])("passes pericentre, or bounces, at e = %d", (e) => {
    expectArrival({ a: 1, e, anomaly: -2, ...PLANE }, 0.7, 1e-13);
    expectArrival({ a: -1, e: 2 - e, anomaly: -2, ...PLANE }, 0.7, 1e-12);
  });

  test("survives landing on the moment of a head-on collision", () => {
    const end = drift({ r: [2, 0, 0], v: [0, 0, 0], mu: 1 }, Math.PI);
    expect(norm(end.r)).toBeLessThan(1e-9);
  });

  test("keeps the energy to round-off on nearly parabolic orbits, whatever the step", () => {
    const orbits = fc.record({ excess: logUniform(1e-16, 1e-2), sign: fc.constantFrom(-1, 1) });
    const property = fc.property(orbits, uniform(0, 3.14), logUniform(1e-9, 1e9), (speed, angle, dt) => {
      const v = Math.SQRT2 * (1 + speed.sign * speed.excess);
      const start: Orbit = { r: [1, 0, 0], v: [v * Math.cos(angle), v * Math.sin(angle), 0], mu: 1 };
      const end = drift(start, dt);
      const depth = Math.max(1, 1 / norm(end.r));
      expect(Math.abs(specificEnergy(end) - specificEnergy(start))).toBeLessThan(2e-15 * depth);
      expectClose(drift(drift(start, dt / 2), dt / 2), end, 1e-7);
    });
    fc.assert(property, SEEDED);
  });

  test("takes 1e9 periods in one call", () => {
    const start = fromElements(MU, { a: 1e-6, e: 0.7, anomaly: 2 });
    const end = drift(start, 1e9 * period(start));
    expectClose(end, start, 1e-4);
    expect(specificEnergy(end) / specificEnergy(start)).toBeCloseTo(1, 14);
  });

  test("resolves a tiny step", () => {
    const end = drift({ r: [1, 0, 0], v: [0, 1, 0], mu: 1 }, 1e-200);
    expect(end.r[1] / 1e-200).toBeCloseTo(1, 14);
    expect(end.v[0] / 1e-200).toBeCloseTo(-1, 14);
  });

  test.each<[string, Orbit, number]>([
    ["a NaN position", { r: [Number.NaN, 0, 0], v: [0, 1, 0], mu: 1 }, 1],
    ["no separation", { r: [0, 0, 0], v: [0, 1, 0], mu: 1 }, 1],
    ["no mass", { r: [1, 0, 0], v: [0, 1, 0], mu: 0 }, 1],
    ["an endless step", { r: [1, 0, 0], v: [0, 1, 0], mu: 1 }, Number.POSITIVE_INFINITY],
  ])("refuses %s", (_, orbit, dt) => {
    writeOrbit(orbit, dt);
    expect(kernels.driftKepler(orbitBuffer.byteOffset)).toBeLessThan(0);
    expect(kernels.driftKeplerBatch(orbitBuffer.byteOffset, 1)).toBe(0);
    expect(readOrbit()).toEqual(orbit);
  });
});

describe.each([
  ["driftKepler", () => kernels.driftKepler(orbitBuffer.byteOffset)],
  ["driftKeplerBatch", () => kernels.driftKeplerBatch(orbitBuffer.byteOffset, 1)],
])("a million calls of %s", (_, call) => {
  // A bias of one rounding a call would reach 1e-10.
  test.each([
    [0, 1e-12],
    [0.9, 3e-12],
    [0.9999, 2e-11],
  ])("leave only a random walk in energy at e = %d", (e, tolerance) => {
    const start = fromElements(MU, { a: 1e-6, e, anomaly: 2, ...PLANE });
    writeOrbit(start, 0.137036 * period(start));
    for (let count = 0; count < 1e6; count++) call();
    expect(Math.abs(specificEnergy(readOrbit()) / specificEnergy(start) - 1)).toBeLessThan(tolerance);
    expect(distance(momentum(readOrbit()), momentum(start)) / norm(momentum(start))).toBeLessThan(1e-9);
  });
});

describe("driftKeplerBatch", () => {
  const needles = elements(
    logUniform(1e-8, 1),
    logUniform(1e-12, 1e-2).map((gap) => 1 - gap),
    uniform(1, 5),
  );
  const jobs = fc
    .tuple(fc.oneof(ellipses, ellipses, needles, hyperbolas), logUniform(1e-6, 100), fc.constantFrom(-1, 1))
    .map(([shape, radians, sign]) => ({
      orbit: fromElements(MU, shape),
      dt: sign * radians * Math.sqrt(Math.abs(shape.a) ** 3 / MU),
    }));

  function driftAll(batch: { orbit: Orbit; dt: number }[]): Orbit[] {
    for (const [index, { orbit, dt }] of batch.entries()) writeOrbit(orbit, dt, index);
    expect(kernels.driftKeplerBatch(orbitBuffer.byteOffset, batch.length)).toBe(-1);
    return batch.map((_, index) => readOrbit(index));
  }

  test("agrees with the scalar solver, and to the bit with itself beside any neighbour", () => {
    const property = fc.property(fc.array(jobs, { maxLength: 7 }), (batch) => {
      for (const [index, end] of driftAll(batch).entries()) {
        expectClose(end, drift(batch[index].orbit, batch[index].dt), 1e-11);
        expect(driftAll([batch[index]])).toEqual([end]);
      }
    });
    fc.assert(property, SEEDED);
  });

  test("names the first failure, advances the rest, and stays within its count", () => {
    const circle: Orbit = { r: [1, 0, 0], v: [0, 1, 0], mu: 1 };
    for (const [index, dt] of [1, Number.NaN, Number.NaN, 1, 1, 1].entries()) writeOrbit(circle, dt, index);
    expect(kernels.driftKeplerBatch(orbitBuffer.byteOffset, 5)).toBe(1);
    for (const index of [0, 3, 4]) expect(readOrbit(index).r[0]).toBeCloseTo(Math.cos(1), 14);
    expect(readOrbit(5)).toEqual(circle);
  });
});
