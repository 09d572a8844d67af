import { describe, expect, it } from "vitest";
import { randomStreams, threefry } from "../../physics/random.js";
import type { Stars } from "../../physics/stars.js";
import { GRAVITY, PARSECS_PER_AU } from "../../physics/units.js";
import { type ClusterModel, generateCluster } from "../../setup/cluster.js";

function generate(model: Partial<ClusterModel>, seed: number = 1): Stars {
  const usual = {
    n: 1000,
    profile: "plummer",
    half_mass_radius: 1,
    mass_function: "kroupa",
    binary_fraction: 0,
  } as const;
  return generateCluster({ ...usual, ...model }, seed);
}

/** A Kolmogorov-Smirnov test at the 0.1% level. */
function expectDistribution(sample: ArrayLike<number>, cumulative: (value: number) => number): void {
  const sorted = Float64Array.from(sample).sort();
  const gap = Math.max(
    ...sorted.map((value, rank) => Math.abs(cumulative(value) - (rank + 0.5) / sorted.length)),
  );
  expect(gap * Math.sqrt(sorted.length)).toBeLessThan(1.95);
}

function virialRatio({ mass, x, y, z, vx, vy, vz }: Stars): number {
  let [kinetic, binding] = [0, 0];
  for (let i = 0; i < mass.length; i++) {
    kinetic += (mass[i] * (vx[i] ** 2 + vy[i] ** 2 + vz[i] ** 2)) / 2;
    for (let j = 0; j < i; j++) {
      binding +=
        (GRAVITY * mass[i] * mass[j]) /
        Math.sqrt((x[i] - x[j]) ** 2 + (y[i] - y[j]) ** 2 + (z[i] - z[j]) ** 2);
    }
  }
  return kinetic / binding;
}

describe("random streams", () => {
  it("come from Threefry, by the known answers of Random123", () => {
    const words = (key: [number, number], counter: [number, number]) =>
      threefry(key, counter).map((word) => word >>> 0);
    expect(words([0, 0], [0, 0])).toEqual([0x6b200159, 0x99ba4efe]);
    expect(words([0x13198a2e, 0x03707344], [0x243f6a88, 0x85a308d3])).toEqual([0xc4923a9c, 0x483df7a0]);
  });

  it("depend on all of the seed, the purpose and the id", () => {
    const first = (seed: number, purpose: string, id: bigint): number => randomStreams(seed, purpose)(id)();
    const draws = [
      first(1, "a", 1n),
      first(2, "a", 1n),
      first(2 ** 32 + 1, "a", 1n),
      first(1, "b", 1n),
      first(1, "a", 2n ** 32n + 1n),
      first(1, "a", -1n),
    ];
    expect(new Set(draws).size).toBe(draws.length);
    expect(first(1, "a", 1n)).toBe(draws[0]);
  });

  it("are uniform", () => {
    expectDistribution(Array.from({ length: 10_000 }, randomStreams(1, "a")(0n)), (value) => value);
  });
});

describe("a generated cluster", () => {
  it("depends on the seed, and a star's mass not on the others", () => {
    expect(generate({})).toEqual(generate({}));
    expect(generate({}, 2).x).not.toEqual(generate({}).x);
    expect(generate({ n: 10, binary_fraction: 1 }).mass).toEqual(generate({}).mass.slice(0, 10));
  });

  it("has Kroupa masses", () => {
    const below = (mass: number): number =>
      (0.08 ** -0.3 - Math.min(mass, 0.5) ** -0.3) / 0.3 +
      (0.5 * (0.5 ** -1.3 - Math.max(mass, 0.5) ** -1.3)) / 1.3;
    expectDistribution(generate({ n: 20_000 }).mass, (mass) => below(mass) / below(100));
  });

  it("has Plummer's profile at the half-mass radius asked for", () => {
    const { mass, x, y, z } = generate({ n: 20_000, mass_function: "equal", half_mass_radius: 3 });
    const radii = x.map((_, row) => Math.hypot(x[row], y[row], z[row]));
    const scale = 3 * Math.sqrt(2 ** (2 / 3) - 1);
    expect(new Set(mass)).toEqual(new Set([0.5]));
    expect(radii.toSorted()[10_000]).toBeCloseTo(3, 2);
    expectDistribution(radii, (radius) => (1 + (scale / radius) ** 2) ** -1.5);
    expectDistribution(
      z.map((height, row) => height / radii[row]),
      (cosine) => (cosine + 1) / 2,
    );
  });

  it("is in virial equilibrium, and at rest at the origin", () => {
    for (const n of [2, 3, 500]) expect(virialRatio(generate({ n }))).toBeCloseTo(0.5, 10);
    const stars = generate({ n: 4000 });
    expect(Math.abs(virialRatio(stars) - 0.5)).toBeLessThan(0.01);
    for (const column of [stars.x, stars.vz]) {
      expect(column.reduce((total, value, row) => total + value * stars.mass[row], 0)).toBeCloseTo(0, 9);
    }
  });

  it("opens with its binaries, log-uniform in a and thermal in e", () => {
    const { mass, x, y, z, vx, vy, vz } = generate({ n: 10_000, binary_fraction: 0.6 });
    const orbits = Array.from({ length: 5000 }, (_, pair) => {
      const apart = (column: Float64Array): number => column[2 * pair + 1] - column[2 * pair];
      const [r, v] = [[x, y, z].map(apart), [vx, vy, vz].map(apart)];
      const mu = GRAVITY * (mass[2 * pair] + mass[2 * pair + 1]);
      const a = 1 / (2 / Math.hypot(...r) - Math.hypot(...v) ** 2 / mu);
      const e = Math.hypot(
        1 - Math.hypot(...r) / a,
        (r[0] * v[0] + r[1] * v[1] + r[2] * v[2]) / Math.sqrt(mu * a),
      );
      return { au: a / PARSECS_PER_AU, e };
    });
    const binaries = orbits.filter(({ au }) => au > 0 && au < 201);
    expect(binaries).toEqual(orbits.slice(0, 3000));
    expectDistribution(
      binaries.map(({ au }) => au),
      (au) => Math.log(au / 0.1) / Math.log(2000),
    );
    expectDistribution(
      binaries.map(({ e }) => e),
      (e) => e * e,
    );
  });

  it.each([
    [1, 1],
    [2, 1],
    [3, 1],
  ])("is finite with %i stars and a binary fraction of %d", (n, binary_fraction) => {
    const { id, ...columns } = generate({ n, binary_fraction });
    expect(id).toHaveLength(n);
    expect(Object.values(columns).every((column) => column.every(Number.isFinite))).toBe(true);
  });
});
