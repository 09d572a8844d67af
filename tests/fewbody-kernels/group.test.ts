import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { GRAVITY } from "../../physics/units.js";
import { SEEDED, uniform } from "./arbitraries.js";
import {
  binary,
  energyError,
  energyOf,
  momentumError,
  orbitBetween,
  orbiting,
  positionError,
  single,
  starsOf,
} from "./groups.js";
import { advance, callGroup, scratch, type Unit, unitBuffer, writeGroup } from "./kernels.js";
import {
  add,
  distance,
  eccentricity,
  fromElements,
  norm,
  scale,
  semiMajorAxis,
  timeFromPericentre,
  type Vector,
} from "./mechanics.js";

/** With this mass as the unit, G = 1. */
const MASS = 1 / GRAVITY;

const PYTHAGOREAN = [
  single(3 * MASS, 0, [1, 3, 0]),
  single(4 * MASS, 1, [-2, -1, 0]),
  single(5 * MASS, 2, [1, -1, 0]),
];

const vectors = (size: number): fc.Arbitrary<Vector> =>
  fc.tuple(uniform(-size, size), uniform(-size, size), uniform(-size, size));

/** Stars near the points of a helix, so that no two start at one place. */
const swarms = fc
  .array(fc.tuple(uniform(0.1, 3), vectors(0.3), vectors(0.7)), { minLength: 3, maxLength: 7 })
  .map((rows) =>
    rows.map(([mass, offset, v], index) =>
      single(mass * MASS, index, add(offset, [Math.cos(2 * index), Math.sin(2 * index), 0.3 * index]), v),
    ),
  );

/** Minus the potential energy, to which LogH's error in energy is proportional. */
const depthOf = (units: Unit[]): number =>
  -energyOf(starsOf(units).map(({ mass, r }, label) => single(mass, label, r)));

describe("direct integration", () => {
  test("gives two stars their Kepler orbit, while their centre drifts", () => {
    const shape = { a: 1, e: 0.8, anomaly: -1, inclination: 1 };
    const drifting = orbiting([single(2, 0)], [single(1, 1)], shape).map(
      (unit): Unit => ({ ...unit, v: add(unit.v, [0.5, 0, 0]) }),
    );
    const dt = timeFromPericentre(3 * GRAVITY, shape, 40) - timeFromPericentre(3 * GRAVITY, shape, -1);
    const [pair] = advance(drifting, dt, { pairingRadius: 2 });
    expect(distance(pair.inner.r, fromElements(3 * GRAVITY, { ...shape, anomaly: 40 }).r)).toBeLessThan(
      1e-12,
    );
    expect(distance(pair.r, [0.5 * dt, 0, 0])).toBeLessThan(1e-12);
  });

  test.each([1, 1000])("closes the figure eight after one period in %i calls", (calls) => {
    // Simó's starting values, which have eight digits.
    const r: Vector = [0.97000436, -0.24308753, 0];
    const v: Vector = [-0.93240737, -0.86473146, 0];
    const start = [
      single(MASS, 0, r, scale(v, -0.5)),
      single(MASS, 1, scale(r, -1), scale(v, -0.5)),
      single(MASS, 2, [0, 0, 0], v),
    ];
    const end = advance(start, 6.32591398, {}, calls);
    expect(positionError(starsOf(end), starsOf(start))).toBeLessThan(1e-7);
    expect(energyError(start, end)).toBeLessThan(1e-12);
  });

  test.each([1, 100])("ends the Pythagorean problem in the known binary in %i calls", (calls) => {
    const end = advance(PYTHAGOREAN, 100, { pairingRadius: 1 }, calls);
    expect(end.map(({ labels }) => labels).sort()).toEqual([
      [0, -1],
      [2, 1],
    ]);
    expect(semiMajorAxis(orbitBetween(end, [1], [2]))).toBeCloseTo(0.5525, 3);
    expect(eccentricity(orbitBetween(end, [1], [2]))).toBeCloseTo(0.98871, 4);
    expect(energyError(PYTHAGOREAN, end)).toBeLessThan(2e-11);
  });

  test("keeps the invariants of random groups, and retraces their paths", () => {
    const property = fc.property(swarms, uniform(1e-6, 1), (start, dt) => {
      const end = advance(start, dt);
      const depth = Math.max(depthOf(start), depthOf(end));
      expect(Math.abs(energyOf(end) - energyOf(start)) / depth).toBeLessThan(1e-11);
      expect(momentumError(start, end)).toBeLessThan(1e-9);
      expect(positionError(starsOf(advance(end, -dt)), starsOf(start))).toBeLessThan(1e-8);
    });
    fc.assert(property, SEEDED);
  });

  test("carries a pair through head-on collisions", () => {
    const start = [single(MASS, 0, [-1, 0, 0]), single(MASS, 1, [1, 0, 0]), single(MASS, 2, [30, 0, 0])];
    // Four bounces, at the odd multiples of π/√2.
    const end = advance(start, 18);
    expect(energyError(start, end)).toBeLessThan(1e-11);
    expect(orbitBetween(end, [0], [1]).r[0]).toBeGreaterThan(0);
  });

  test("keeps the energy of a fly-by much faster than the escape speed", () => {
    const start = [0, 1, 2].map((label) =>
      single(1, label, [label - 1, 0.01 * label ** 2, 0], [300 * (1 - label), 0, 0]),
    );
    expect(energyError(start, advance(start, 0.01, { maximumSteps: 200 }))).toBeLessThan(1e-12);
  });

  test("takes 512 stars", () => {
    const start = Array.from({ length: 256 }, (_, index): Unit => {
      const r: Vector = [index % 7, Math.floor(index / 7) % 7, Math.floor(index / 49)];
      return { ...binary(1, 0.5, 2 * index, { a: 1e-5, e: 0.5, anomaly: index, node: index }), r };
    });
    const end = advance(start, 0.1);
    expect(end).toHaveLength(256);
    expect(energyError(start, end)).toBeLessThan(1e-13);
  });
});

describe("the units that come back", () => {
  const labelsOf = (units: Unit[]): (readonly number[])[] => units.map(({ labels }) => labels).sort();

  test("put the heavier star first, or else the lower label", () => {
    const start = binary(1, 2, 0, { a: 1e-4, e: 0.3 });
    expect(advance([start], 0)[0]).toMatchObject({ labels: [1, 0], masses: [2, 1] });
    expect(norm(add(advance([start], 0)[0].inner.r, start.inner.r))).toBe(0);
    expect(advance([{ ...binary(1, 1, 0, { a: 1e-4, e: 0.3 }), labels: [9, 4] }], 0)[0].labels).toEqual([
      4, 9,
    ]);
  });

  test("are single if the pair is wide, unbound or crowded", () => {
    const tight = binary(1, 1, 0, { a: 1e-4, e: 0.9 });
    expect(advance([binary(1, 1, 0, { a: 2e-3, e: 0.9 })], 0)).toHaveLength(2);
    expect(advance([binary(1, 1, 0, { a: -1e-4, e: 2 })], 0)).toHaveLength(2);
    expect(advance([tight, single(1, 2, [0, 1e-4, 0], [0, 0, 99])], 0)).toHaveLength(3);
    expect(labelsOf(advance([tight, single(1, 2, [0, 3e-4, 0])], 0))).toEqual([
      [0, 1],
      [2, -1],
    ]);
  });

  test("keep the precision of a tiny binary far from the origin", () => {
    const tiny: Unit = { ...binary(1, 1, 0, { a: 1e-10, e: 0.5, anomaly: 2 }), r: [10, 0, 0] };
    const end = advance([single(1, 2), tiny, single(1, 3, [0, 5, 0])], 1, {}, 10);
    const [{ inner }] = end.filter(({ masses }) => masses[1] > 0);
    expect(semiMajorAxis({ ...inner, mu: 2 * GRAVITY }) / 1e-10).toBeCloseTo(1, 13);
  });

  test("depend neither on earlier calls nor on what the scratch memory held", () => {
    const start = orbiting([binary(3, 1, 0, { a: 1e-6, e: 0.5 })], [single(1, 2)], {
      a: 1e-4,
      e: 0.97,
      anomaly: 3,
    });
    const first = advance(start, 1e-4, { shortestPeriod: 1e-5 });
    advance(PYTHAGOREAN, 10);
    scratch.fill(0xff);
    expect(advance(start, 1e-4, { shortestPeriod: 1e-5 })).toEqual(first);
  });
});

describe("a failure", () => {
  const crowd = Array.from({ length: 257 }, (_, index) => binary(1, 1, 2 * index, { a: 1, e: 0 }));

  test.each<[string, Unit[], number, number]>([
    ["a NaN", [...PYTHAGOREAN, single(1, 3, [Number.NaN, 0, 0])], 1, -1],
    ["a NaN time", PYTHAGOREAN, Number.NaN, -1],
    ["two stars at one place", [...PYTHAGOREAN, single(1, 3, [1, 3, 0])], 1, -1],
    ["the work cap", PYTHAGOREAN, 100, -2],
    ["514 stars", crowd, 1, -3],
  ])("from %s has its code and leaves the units as they came", (_, units, dt, code) => {
    writeGroup(units, { maximumSteps: 50 });
    const before = Buffer.from(unitBuffer.slice().buffer);
    expect(callGroup(units.length, dt)).toBe(code);
    expect(before.equals(Buffer.from(unitBuffer.slice().buffer))).toBe(true);
  });
});
