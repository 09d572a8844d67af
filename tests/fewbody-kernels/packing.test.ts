import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { PARSECS_PER_AU as AU } from "../../physics/units.js";
import { elements, logUniform, SEEDED, uniform } from "./arbitraries.js";
import { binary, energyError, energyOf, momentumError, orbitBetween, orbiting, single } from "./groups.js";
import { advance, type Settings, type Unit } from "./kernels.js";
import {
  distance,
  type Elements,
  eccentricity,
  eccentricityVector,
  type Orbit,
  period,
  semiMajorAxis,
} from "./mechanics.js";

const CLUSTER: Settings = { shortestPeriod: 1e-5 };
const DIRECT: Settings = { quietLimit: 0, maximumSteps: 1e7 };

const innerOf = (units: Unit[]): Orbit => orbitBetween(units, [0], [1]);
const outerOf = (units: Unit[]): Orbit => orbitBetween(units, [0, 1], [2]);
const axisChange = (before: Orbit, after: Orbit): number =>
  Math.abs(semiMajorAxis(after) / semiMajorAxis(before) - 1);
const shapeChange = (before: Unit[], after: Unit[]): number =>
  distance(eccentricityVector(innerOf(before)), eccentricityVector(innerOf(after)));

const TILTED = { anomaly: 2, inclination: 1.2, node: 0.4, pericentre: 0.5 };
const tinyBinary = binary(1, 1, 0, { a: 0.01 * AU, e: 0.6, ...TILTED });

/** A star that passes the tiny binary at the given distance, from 100 AU or more away. */
function passage(pericentre: number): Unit[] {
  return orbiting([tinyBinary], [single(1, 2)], { a: -100 * AU, e: 1 + pericentre / 100, anomaly: -1.5 });
}

describe("a 0.01 AU binary", () => {
  test("costs a few steps for a million orbits beside a distant passer", () => {
    const end = advance(passage(30), 1e-3, { maximumSteps: 5 });
    expect(energyError(passage(30), end)).toBeLessThan(1e-14);
    expect(outerOf(end).r[1]).toBeGreaterThan(0);
  });

  test("is unpacked when a passer from 1e4 times its size hits it", () => {
    const start = passage(0.01);
    const end = advance(start, 1e-3, { maximumSteps: 1e5 });
    expect(axisChange(innerOf(start), innerOf(end))).toBeGreaterThan(1e-3);
    expect(energyError(start, end)).toBeLessThan(1e-11);
  });

  test.each([1, 1000])("gains the same eccentricity from a slow passage, averaged in %i calls", (calls) => {
    const start = passage(0.2);
    const direct = advance(start, 1e-3, { quietLimit: 1e-8 });
    const averaged = advance(start, 1e-3, { ...CLUSTER, maximumSteps: 5 }, calls);
    expect(shapeChange(averaged, direct)).toBeLessThan(0.02 * shapeChange(start, direct));
    expect(energyError(start, averaged)).toBeLessThan(1e-13);
    expect(momentumError(start, averaged)).toBeLessThan(1e-9);
  });

  test("is averaged under a bound companion even in an isolated problem, if the cap demands it", () => {
    const start = orbiting([tinyBinary], [single(1, 2)], { a: 0.3 * AU, e: 0.4 });
    expect(energyError(start, advance(start, 1e-2, { maximumSteps: 1e4 }))).toBeLessThan(1e-13);
  });

  test("feels the tides that LogH gathers from two other stars", () => {
    const others = orbiting([single(1, 2)], [single(2, 3)], { a: 3 * AU, e: 0.5, inclination: 2 });
    const start = orbiting([tinyBinary], others, { a: 4 * AU, e: 0.1, anomaly: 1 });
    const direct = advance(start, 2e-6, DIRECT);
    const packed = advance(start, 2e-6, { maximumSteps: 100 });
    expect(shapeChange(packed, direct)).toBeLessThan(0.01 * shapeChange(start, direct));
    expect(energyError(start, packed)).toBeLessThan(1e-14);
  });
});

describe("a stable hierarchy", () => {
  const heavy = (e: number): Unit => binary(30, 30, 0, { a: 0.1 * AU, e, ...TILTED });
  const triple = (e: number, mass: number, outer: Elements): Unit[] =>
    orbiting([heavy(e)], [single(mass, 2)], outer);
  const compact = triple(0.5, 10, { a: 2 * AU, e: 0.3 });

  test.each<[string, Unit[]]>([
    ["a compact triple", compact],
    ["a needle with a light companion", triple(0.9999, 1, { a: 10 * AU, e: 0.6 })],
    ["a companion on a needle", triple(0.9, 5, { a: 100 * AU, e: 0.99, anomaly: 1 })],
    [
      "two binaries",
      orbiting([heavy(0.5)], [binary(3, 2, 2, { a: 0.2 * AU, e: 0.3 })], { a: 8 * AU, e: 0.5 }),
    ],
    [
      "a triple with a fourth star",
      orbiting(compact, [single(5, 3)], { a: 60 * AU, e: 0.5, inclination: 0.5 }),
    ],
  ])("such as %s lasts a Myr at a few steps a call", (_, start) => {
    const end = advance(start, 1, { ...CLUSTER, maximumSteps: 20 }, 1000);
    expect(energyError(start, end)).toBeLessThan(1e-12);
    expect(momentumError(start, end)).toBeLessThan(1e-10);
    expect(axisChange(innerOf(start), innerOf(end))).toBeLessThan(1e-3);
  });

  test.each([1e-9, 1e-5])("moves no energy between its orbits in 1e5 calls of %d", (dt) => {
    const end = advance(compact, 1e5 * dt, CLUSTER, 1e5);
    expect(energyError(compact, end)).toBeLessThan(1e-11);
    // The osculating values swing by about this much within one orbit.
    expect(axisChange(innerOf(compact), innerOf(end))).toBeLessThan(3e-4);
    expect(axisChange(outerOf(compact), outerOf(end))).toBeLessThan(1e-2);
    expect(eccentricity(outerOf(end))).toBeCloseTo(0.3, 1);
  });

  test("bounds the error in angular momentum when the outer orbit is a circle", () => {
    const start = triple(0.5, 10, { a: AU, e: 0 });
    expect(momentumError(start, advance(start, 0.2, CLUSTER, 2e4))).toBeLessThan(3e-3);
  });

  // The companion holds about as much angular momentum as the binary, so its recoil shapes the cycle.
  test.each([
    ["many outer orbits", 60],
    ["part of an outer orbit", 3000],
  ])("has the Kozai cycle of direct integration, in calls of %s", (_, calls) => {
    const inner = binary(1, 1, 0, { a: AU, e: 0.2, inclination: 1.2, pericentre: Math.PI / 2 });
    const start = orbiting([inner], [single(0.2, 2)], { a: 15 * AU, e: 0.2 });
    const dt = (400 * period(outerOf(start))) / calls;
    const [direct, averaged] = [DIRECT, { shortestPeriod: 1.2 * period(innerOf(start)) }].map((settings) => {
      let units = start;
      return Array.from({ length: calls }, () => {
        units = advance(units, dt, settings);
        return eccentricity(innerOf(units));
      });
    });
    expect(Math.max(...direct)).toBeGreaterThan(0.6);
    expect(Math.abs(Math.max(...averaged) - Math.max(...direct))).toBeLessThan(0.01);
    expect(Math.max(...direct.map((e, index) => Math.abs(e - averaged[index])))).toBeLessThan(0.04);
  });
});

test("unstable triples break up however short their periods, but for the few that settle near the limit", () => {
  const shapes = elements(fc.constant(0.025 * AU), fc.constant(0.4));
  const broken = fc.sample(shapes, { ...SEEDED, numRuns: 40 }).filter((outer) => {
    const start = orbiting([tinyBinary], [single(1, 2)], outer);
    const end = advance(start, 1e-4, CLUSTER, 10);
    expect(energyError(start, end)).toBeLessThan(1e-10);
    return end.length === 2 && energyOf(end.map(({ mass, r, v }) => single(mass, 0, r, v))) > 0;
  });
  expect(broken.length).toBeGreaterThanOrEqual(36);
});

test("random triples on both sides of the stability limit keep their energy and do not stall", () => {
  const inners = elements(logUniform(0.05 * AU, 3 * AU), uniform(0, 0.99));
  const outers = elements(logUniform(2, 30), uniform(0, 0.95));
  const property = fc.property(inners, outers, logUniform(0.1, 30), (inner, outer, mass) => {
    const a = (outer.a * inner.a) / (1 - outer.e);
    const start = orbiting([binary(30, 10, 0, inner)], [single(mass, 2)], { ...outer, a });
    expect(energyError(start, advance(start, 1e-3, CLUSTER, 5))).toBeLessThan(2e-10);
  });
  fc.assert(property, { ...SEEDED, numRuns: 100 });
});
