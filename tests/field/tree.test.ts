import { expect, test } from "vitest";
import { createFarField, DEFAULT_TOLERANCE, type FieldOptions } from "../../compute/field/index.js";
import { plummer, Rig } from "./clusters.js";

const COUNT: number = 9001;
const RADIUS: number = 0.15;
const rig = new Rig(COUNT);

interface Sweep {
  readonly acceleration: number[][];
  readonly tides: number[][];
}

function sweep(method: FieldOptions["method"], tolerance: number = DEFAULT_TOLERANCE): Sweep {
  const { sources, acceleration, tides } = rig;
  createFarField(rig.machine, COUNT, { method, tolerance }).accelerate(sources, RADIUS, acceleration, tides);
  const rows = Array.from(sources.rows.subarray(0, sources.count));
  return {
    acceleration: rows.map((row) => [acceleration.x[row], acceleration.y[row], acceleration.z[row]]),
    tides: rows
      .filter((row) => tides.wanted[row])
      .map((row) => [...tides.tensor.subarray(6 * row, 6 * row + 6)]),
  };
}

function rmsRelativeError(found: number[][], expected: number[][]): number {
  const squares = expected.map(
    (exact, index) =>
      (Math.hypot(...exact.map((value, k) => value - found[index][k])) / Math.hypot(...exact)) ** 2,
  );
  return Math.sqrt(squares.reduce((sum, square) => sum + square) / squares.length);
}

test.each([3e-3, DEFAULT_TOLERANCE, 1e-5])(
  "the rms force error is close to a tolerance of %d",
  (tolerance) => {
    rig.fill({ ...plummer(COUNT), offset: 8000 });
    const error = rmsRelativeError(sweep("tree", tolerance).acceleration, sweep("direct").acceleration);
    expect(error).toBeLessThan(1.5 * tolerance);
    expect(error).toBeGreaterThan(0.1 * tolerance);
  },
);

test.each(["plummer", "escapers", "clumps"] as const)("tides are good to 1%% rms: %s", (shape) => {
  rig.fill({ ...plummer(COUNT), shape });
  expect(rmsRelativeError(sweep("tree").tides, sweep("direct").tides)).toBeLessThan(0.01);
});

test("momentum is conserved to rounding, however loose the tolerance", () => {
  const masses = rig.fill(plummer(COUNT)).map((row) => rig.sources.mass[row]);
  const forces = sweep("tree", 1e-2).acceleration.map(([x], index) => masses[index] * x);
  const net = forces.reduce((sum, force) => sum + force);
  expect(Math.abs(net)).toBeLessThan(1e-7 * forces.reduce((sum, force) => sum + Math.abs(force), 0));
});

test.each([
  { count: 1000, method: "direct" },
  { count: COUNT, method: "tree" },
] as const)("auto takes the $method method for $count bodies", ({ count, method }) => {
  rig.fill(plummer(count));
  expect(sweep("auto")).toEqual(sweep(method));
});

test("the work done by the force error over a hundred steps is under 1e-6 of the energy", () => {
  const { sources, velocity, acceleration } = rig;
  const rows = rig.fill(plummer(4096));
  const axes = ["x", "y", "z"] as const;
  const [direct, tree] = (["direct", "tree"] as const).map((method) =>
    createFarField(rig.machine, COUNT, { method, tolerance: DEFAULT_TOLERANCE }),
  );
  const step = 1 / 64;
  let work = 0;
  let energy = 0;
  for (const row of rows) {
    if (Math.hypot(velocity.x[row], velocity.y[row], velocity.z[row]) > 3)
      for (const axis of axes) velocity[axis][row] = 0;
    for (const axis of axes) energy += 0.5 * sources.mass[row] * velocity[axis][row] ** 2;
  }
  for (let count = 0; count < 100; count++) {
    tree.accelerate(sources, RADIUS, acceleration, null);
    const approximate = axes.map((axis) => acceleration[axis].slice());
    direct.accelerate(sources, RADIUS, acceleration, null);
    for (const [index, axis] of axes.entries())
      for (const row of rows) {
        const kick = step * acceleration[axis][row];
        work +=
          sources.mass[row] * (velocity[axis][row] + kick / 2) * (step * approximate[index][row] - kick);
        velocity[axis][row] += kick;
        sources[axis][row] += step * velocity[axis][row];
      }
  }
  expect(Math.abs(work / energy)).toBeLessThan(1e-6);
});
