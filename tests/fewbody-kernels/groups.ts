// Building groups of stars, and measuring them.
import { GRAVITY } from "../../physics/units.js";
import type { Unit } from "./kernels.js";
import {
  add,
  distance,
  dot,
  type Elements,
  fromElements,
  momentum,
  norm,
  type Orbit,
  type Star,
  scale,
  type Vector,
  ZERO,
} from "./mechanics.js";

export function single(mass: number, label: number, r: Vector = ZERO, v: Vector = ZERO): Unit {
  return { mass, masses: [mass, 0], labels: [label, -1], r, v, inner: { r: ZERO, v: ZERO } };
}

/** Its stars take the labels `label` and `label + 1`. */
export function binary(mass1: number, mass2: number, label: number, elements: Elements): Unit {
  const mass = mass1 + mass2;
  const inner = fromElements(GRAVITY * mass, elements);
  return { mass, masses: [mass1, mass2], labels: [label, label + 1], r: ZERO, v: ZERO, inner };
}

const totalMass = (units: readonly Star[]): number => units.reduce((sum, unit) => sum + unit.mass, 0);

/** Puts two groups on an orbit about their common centre of mass. */
export function orbiting(first: readonly Unit[], second: readonly Unit[], elements: Elements): Unit[] {
  const mass = totalMass(first) + totalMass(second);
  const { r, v } = fromElements(GRAVITY * mass, elements);
  const shifted = (units: readonly Unit[], share: number): Unit[] =>
    units.map((unit) => ({ ...unit, r: add(unit.r, r, share), v: add(unit.v, v, share) }));
  return [...shifted(first, -totalMass(second) / mass), ...shifted(second, totalMass(first) / mass)];
}

/** A unit's stars, relative to its centre. */
function membersOf({ mass, masses, inner }: Unit): Star[] {
  return [-masses[1] / mass, masses[0] / mass]
    .map((share, index) => ({ mass: masses[index], r: scale(inner.r, share), v: scale(inner.v, share) }))
    .filter((star) => star.mass > 0);
}

/** The stars in the order of their labels. */
export function starsOf(units: readonly Unit[]): Star[] {
  const stars: Star[] = [];
  for (const unit of units)
    for (const [index, { mass, r, v }] of membersOf(unit).entries())
      stars[unit.labels[index]] = { mass, r: add(unit.r, r), v: add(unit.v, v) };
  return stars;
}

const reducedMass = ({ mass, masses }: Unit): number => (masses[0] * masses[1]) / mass;

/** The Newtonian energy, summed so that a tight binary loses no precision. */
export function energyOf(units: readonly Unit[]): number {
  let energy = 0;
  for (const [index, unit] of units.entries()) {
    const { r, v } = unit.inner;
    energy += (unit.mass * dot(unit.v, unit.v)) / 2;
    if (unit.masses[1] > 0) energy += reducedMass(unit) * (dot(v, v) / 2 - (GRAVITY * unit.mass) / norm(r));
    for (const other of units.slice(0, index))
      for (const a of membersOf(unit))
        for (const b of membersOf(other))
          energy -= (GRAVITY * a.mass * b.mass) / distance(add(add(unit.r, other.r, -1), a.r), b.r);
  }
  return energy;
}

export function angularMomentumOf(units: readonly Unit[]): Vector {
  return units.reduce(
    (sum, unit) => add(add(sum, momentum(unit), unit.mass), momentum(unit.inner), reducedMass(unit)),
    ZERO,
  );
}

export function energyError(before: readonly Unit[], after: readonly Unit[]): number {
  return Math.abs(energyOf(after) / energyOf(before) - 1);
}

export function momentumError(before: readonly Unit[], after: readonly Unit[]): number {
  return distance(angularMomentumOf(after), angularMomentumOf(before)) / norm(angularMomentumOf(before));
}

/** The largest displacement of a star, over the rms distance of the expected stars from the origin. */
export function positionError(actual: readonly Star[], expected: readonly Star[]): number {
  const radius = Math.sqrt(expected.reduce((sum, { r }) => sum + dot(r, r), 0) / expected.length);
  return Math.max(...expected.map(({ r }, index) => distance(r, actual[index].r))) / radius;
}

function centreOf(stars: readonly Star[]): Star {
  const mass = totalMass(stars);
  const mean = (key: "r" | "v"): Vector =>
    stars.reduce((sum, star) => add(sum, star[key], star.mass / mass), ZERO);
  return { mass, r: mean("r"), v: mean("v") };
}

/** The orbit of one set of stars about another, each given by its labels. */
export function orbitBetween(units: readonly Unit[], first: number[], second: number[]): Orbit {
  const stars = starsOf(units);
  const [a, b] = [first, second].map((labels) => centreOf(labels.map((label) => stars[label])));
  return { r: add(b.r, a.r, -1), v: add(b.v, a.v, -1), mu: GRAVITY * (a.mass + b.mass) };
}
