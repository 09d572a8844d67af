// Plain float64 sums that the kernels are tested against.
import type { Sources, Vectors } from "../../compute/field.js";

export const G: number = 0.004300917270619619;

export interface FarSum {
  readonly acceleration: number[];
  readonly tide: number[];
  /** Sums of G m f r and G m f, the scales of rounding errors where terms cancel. */
  readonly accelerationScale: number;
  readonly tideScale: number;
}

export function farSum({ count, rows, mass, x, y, z }: Sources, row: number, radius: number): FarSum {
  const acceleration = [0, 0, 0];
  const tide = [0, 0, 0, 0, 0, 0];
  let accelerationScale = 0;
  let tideScale = 0;
  for (let index = 0; index < count; index++) {
    const other = rows[index];
    if (other === row) continue;
    const dx = x[other] - x[row];
    const dy = y[other] - y[row];
    const dz = z[other] - z[row];
    const r = Math.sqrt(dx * dx + dy * dy + dz * dz);
    const u = 1 - (r * r) / (radius * radius);
    const f = G * mass[other] * (u > 0 ? (1 + 1.5 * u + 1.875 * u * u) / radius ** 3 : 1 / (r * r * r));
    const g = u > 0 ? (G * mass[other] * (3 + 7.5 * u)) / radius ** 5 : (3 * f) / (r * r);
    acceleration[0] += f * dx;
    acceleration[1] += f * dy;
    acceleration[2] += f * dz;
    tide[0] += g * dx * dx - f;
    tide[1] += g * dy * dy - f;
    tide[2] += g * dz * dz - f;
    tide[3] += g * dx * dy;
    tide[4] += g * dx * dz;
    tide[5] += g * dy * dz;
    accelerationScale += f * Math.max(r, radius);
    tideScale += f;
  }
  return { acceleration, tide, accelerationScale, tideScale };
}

export function distance({ x, y, z }: Vectors, row: number, other: number): number {
  return Math.sqrt((x[other] - x[row]) ** 2 + (y[other] - y[row]) ** 2 + (z[other] - z[row]) ** 2);
}

export function closestApproach(
  position: Vectors,
  velocity: Vectors,
  i: number,
  j: number,
  span: number,
): number {
  const dx = position.x[j] - position.x[i];
  const dy = position.y[j] - position.y[i];
  const dz = position.z[j] - position.z[i];
  const vx = velocity.x[j] - velocity.x[i];
  const vy = velocity.y[j] - velocity.y[i];
  const vz = velocity.z[j] - velocity.z[i];
  const t = Math.min(Math.max(-(dx * vx + dy * vy + dz * vz) / (vx * vx + vy * vy + vz * vz) || 0, 0), span);
  return Math.sqrt((dx + t * vx) ** 2 + (dy + t * vy) ** 2 + (dz + t * vz) ** 2);
}

export function potentialEnergy(sources: Sources, partner: Int32Array, softening: number): number {
  const { count, rows, mass } = sources;
  let energy = 0;
  for (let index = 0; index < count; index++) {
    const row = rows[index];
    let potential = 0;
    for (const other of rows.subarray(0, index))
      if (partner[row] !== other && partner[other] !== row)
        potential += mass[other] / Math.sqrt(distance(sources, row, other) ** 2 + softening ** 2);
    energy -= G * mass[row] * potential;
  }
  return energy;
}

export function density(sources: Sources, row: number): number {
  const nearest = Array.from(sources.rows.subarray(0, sources.count))
    .filter((other) => other !== row)
    .map((other) => ({ mass: sources.mass[other], distance: distance(sources, row, other) }))
    .sort((a, b) => a.distance - b.distance);
  if (nearest.length < 6 || nearest[5].distance === 0) return 0;
  const mass = nearest.slice(0, 5).reduce((sum, neighbour) => sum + neighbour.mass, 0);
  return mass / ((4 / 3) * Math.PI * nearest[5].distance ** 3);
}
