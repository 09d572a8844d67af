import type { Stars } from "../physics/stars.js";
import { GRAVITY } from "../physics/units.js";

/** Up to this many bodies the potential energy is an exact sum; beyond, that of spherical shells. */
const EXACT_SUM_LIMIT: number = 1024;
const SHELLS: number = 65536;

function sum(values: Float64Array, weight: (row: number) => number = () => 1): number {
  let total = 0;
  for (let row = 0; row < values.length; row++) total += values[row] * weight(row);
  return total;
}

function exactPotential({ mass, x, y, z }: Stars): number {
  let potential = 0;
  for (let i = 0; i < mass.length; i++) {
    for (let j = 0; j < i; j++) {
      const squared = (x[i] - x[j]) ** 2 + (y[i] - y[j]) ** 2 + (z[i] - z[j]) ** 2;
      potential -= (GRAVITY * mass[i] * mass[j]) / Math.sqrt(squared);
    }
  }
  return potential;
}

/** Bins bodies whose radii are of order 1 into thin shells, which takes the place of a sort. */
function measureShells({ mass, x, y, z }: Stars): { halfMassRadius: number; potential: number } {
  const radius = mass.map((_, row) => Math.sqrt(x[row] ** 2 + y[row] ** 2 + z[row] ** 2));
  const shellOf = (row: number): number => Math.floor((SHELLS * radius[row]) / (1 + radius[row]));
  const inside = new Float64Array(SHELLS + 1);
  for (let row = 0; row < mass.length; row++) inside[shellOf(row) + 1] += mass[row];
  for (let shell = 0; shell < SHELLS; shell++) inside[shell + 1] += inside[shell];
  const middle = inside.findIndex((enclosed) => enclosed >= inside[SHELLS] / 2) - 0.5;
  // A body feels the shells inside it and half of the rest of its own.
  const felt = (row: number): number => (inside[shellOf(row)] + inside[shellOf(row) + 1] - mass[row]) / 2;
  return {
    halfMassRadius: middle / (SHELLS - middle),
    potential: -GRAVITY * sum(mass, (row) => felt(row) / radius[row]),
  };
}

/** Centres a model of unit size, scales it to a half-mass radius in pc, and gives it a virial ratio of 1/2. */
export function settle(bodies: Stars, halfMassRadius: number): void {
  const { mass, x, y, z, vx, vy, vz } = bodies;
  const totalMass = sum(mass);
  for (const column of [x, y, z, vx, vy, vz]) {
    const centre = sum(column, (row) => mass[row] / totalMass);
    for (let row = 0; row < column.length; row++) column[row] -= centre;
  }
  if (mass.length === 1) return;
  const shells = measureShells(bodies);
  const potential = mass.length <= EXACT_SUM_LIMIT ? exactPotential(bodies) : shells.potential;
  const kinetic = sum(mass, (row) => (vx[row] ** 2 + vy[row] ** 2 + vz[row] ** 2) / 2);
  const length = halfMassRadius / shells.halfMassRadius;
  const speed = Math.sqrt(-potential / length / (2 * kinetic));
  for (let row = 0; row < mass.length; row++) {
    for (const column of [x, y, z]) column[row] *= length;
    for (const column of [vx, vy, vz]) column[row] *= speed;
  }
}
